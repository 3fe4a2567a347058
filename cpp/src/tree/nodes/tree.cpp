#include "tree/nodes/tree.hpp"

#include "code/patterns.hpp"

namespace polarspectrum {

Tree::Tree(const Form& form, int w_end)
    : form_(form),
      w_end_(w_end),
      info_bits_(limbs_for(size())),
      incapable_bits_(info_bits_.size()),
      check_bits_(unforced_bits(form.copies())),
      infos_before_(size() + 1),
      checks_before_(size() + 1),
      leaders_before_(size() + 1),
      row_of_bit_(size()) {
  const auto index_rows = [&](const BitMatrix& rows, std::vector<Limb>& pivots) {
    for (int k = 0; k < rows.rows(); ++k) {
      const int pivot = first_bit(rows[k], rows.limbs());
      flip_bit(pivots.data(), pivot);
      row_of_bit_[pivot] = rows[k];
    }
  };
  index_rows(form.rows(), info_bits_);
  index_rows(form.unseen_rows(), incapable_bits_);
  for (int k = 0; k < limbs_for(size()); ++k) {
    check_bits_[k] &= ~(info_bits_[k] | incapable_bits_[k]);
  }
  const std::vector<int> distances = coset_distances(form.copies());
  for (int bit = 0; bit < size(); ++bit) {
    const bool is_info = test_bit(info_bits(), bit);
    infos_before_[bit + 1] = infos_before_[bit] + (is_info ? 1 : 0);
    checks_before_[bit + 1] = checks_before_[bit] + (test_bit(check_bits(), bit) ? 1 : 0);
    leaders_before_[bit + 1] = leaders_before_[bit] + (is_info && distances[bit] <= w_end ? 1 : 0);
  }
  if (const std::vector<int> dynamic = dynamic_frozen_bits(form); !dynamic.empty()) {
    dynamic_begin_ = dynamic.front() / kLimbBits;
    dynamic_end_ = (dynamic.back() / kLimbBits) + 1;
  }
}

}  // namespace polarspectrum
