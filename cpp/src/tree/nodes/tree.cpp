#include "tree/nodes/tree.hpp"

#include <utility>

#include "code/patterns.hpp"

namespace polarspectrum {

Tree::Tree(const Form& form, int w_end, std::vector<Limb> offset)
    : form_(form),
      w_end_(w_end),
      offset_(std::move(offset)),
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
  const int offset_limbs = static_cast<int>(offset_.size());
  const int last_leader = offset_.empty() ? size() : first_bit(offset_.data(), offset_limbs);
  for (int bit = 0; bit < size(); ++bit) {
    const bool is_info = test_bit(info_bits(), bit);
    infos_before_[bit + 1] = infos_before_[bit] + (is_info ? 1 : 0);
    checks_before_[bit + 1] = checks_before_[bit] + (test_bit(check_bits(), bit) ? 1 : 0);
    const bool leads =
        bit == last_leader || (bit < last_leader && is_info && distances[bit] <= w_end);
    leaders_before_[bit + 1] = leaders_before_[bit] + (leads ? 1 : 0);
  }
  std::vector<int> dynamic = dynamic_frozen_bits(form);
  for_each_bit(offset_.data(), offset_limbs, [&](int bit) { dynamic.push_back(bit); });
  if (!dynamic.empty()) {
    dynamic_begin_ = *std::min_element(dynamic.begin(), dynamic.end()) / kLimbBits;
    dynamic_end_ = (*std::max_element(dynamic.begin(), dynamic.end()) / kLimbBits) + 1;
  }
}

}  // namespace polarspectrum
