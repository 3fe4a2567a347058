#include "engine/tree.hpp"

namespace polarspectrum {
namespace {

// u_i is the sum of x over the binary supersets of i, so it is zero if all of them are shortened.
std::vector<Word> bits_not_zero_by_shortening(const std::vector<int>& copies) {
  const int size = static_cast<int>(copies.size());
  const int words = words_for(size);
  std::vector<Word> open(words);
  for (int j = 0; j < size; ++j) {
    if (copies[j] != kShortened) flip_bit(open.data(), j);
  }
  for (int k = words - 1; k >= 0; --k) {
    for (int level = 0; level < 6; ++level) {
      open[k] |= (open[k] >> (1 << level)) & index_bit_clear(level);
    }
    for (int step = 1; step < words; step *= 2) open[k] |= open[k | step];
  }
  return open;
}

}  // namespace

Tree::Tree(const Form& form, int w_end)
    : form_(form),
      w_end_(w_end),
      info_bits_(words_for(size())),
      incapable_bits_(info_bits_.size()),
      check_bits_(bits_not_zero_by_shortening(form.copies())),
      infos_before_(size() + 1),
      checks_before_(size() + 1),
      leaders_before_(size() + 1),
      row_of_bit_(size()) {
  const auto index_rows = [&](const BitMatrix& rows, std::vector<Word>& pivots) {
    for (int k = 0; k < rows.rows(); ++k) {
      const int pivot = first_bit(rows[k], rows.words());
      flip_bit(pivots.data(), pivot);
      row_of_bit_[pivot] = rows[k];
    }
  };
  index_rows(form.rows(), info_bits_);
  index_rows(form.unseen_rows(), incapable_bits_);
  for (int k = 0; k < words_for(size()); ++k) {
    check_bits_[k] &= ~(info_bits_[k] | incapable_bits_[k]);
  }
  const std::vector<int> distances = coset_distances(form.copies());
  for (int bit = 0; bit < size(); ++bit) {
    const bool is_info = test_bit(info_bits(), bit);
    infos_before_[bit + 1] = infos_before_[bit] + (is_info ? 1 : 0);
    checks_before_[bit + 1] = checks_before_[bit] + (test_bit(check_bits(), bit) ? 1 : 0);
    leaders_before_[bit + 1] = leaders_before_[bit] + (is_info && distances[bit] <= w_end ? 1 : 0);
  }
  find_dynamic_words();
}

void Tree::find_dynamic_words() {
  const BitMatrix& rows = form_.rows();
  std::vector<Word> touched(rows.words());
  for (int row = 0; row < rows.rows(); ++row) {
    for (int k = 0; k < rows.words(); ++k) touched[k] |= rows[row][k];
  }
  for (int k = rows.words() - 1; k >= 0; --k) {
    if (touched[k] == info_bits_[k]) continue;
    dynamic_begin_ = k;
    dynamic_end_ = std::max(dynamic_end_, k + 1);
  }
}

}  // namespace polarspectrum
