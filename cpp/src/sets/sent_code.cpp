#include "sets/sent_code.hpp"

#include <algorithm>
#include <utility>

#include "code/equal_columns.hpp"
#include "code/transpose.hpp"

namespace polarspectrum {
namespace {

BitMatrix mother_words(const Form& form) {
  BitMatrix words = form.rows();
  for (int row = 0; row < words.rows(); ++row) polar_transform(words[row], words.columns());
  return words;
}

}  // namespace

SentCode::SentCode(const Form& form) : column_at(form.mother_length(), -1) {
  const BitMatrix words = mother_words(form);
  const BitMatrix columns = transposed(words);
  const std::vector<int> first = first_equal_columns(words);
  std::vector<std::pair<Limb, int>> positions;  // equal columns side by side
  for (int j = 0; j < columns.rows(); ++j) {
    if (form.copies()[j] <= 0 || first_bit(columns[j], columns.limbs()) < 0) continue;
    positions.emplace_back(scrambled(first[j] + 1), j);
  }
  std::sort(positions.begin(), positions.end());
  BitMatrix distinct(0, columns.columns());
  int last = -1;
  for (const auto& [key, j] : positions) {
    if (std::exchange(last, first[j]) != first[j]) {
      std::copy(columns[j], columns[j + 1], distinct.add_row());
      copies.push_back(0);
    }
    copies.back() += form.copies()[j];
    column_at[j] = distinct.rows() - 1;
  }
  rows = transposed(distinct);
  copy_digits = BitMatrix(0, rows.columns());
  for (int column = 0; column < rows.columns(); ++column) {
    for (int digit = 0; copies[column] >> digit != 0; ++digit) {
      if (digit == copy_digits.rows()) copy_digits.add_row();
      if ((copies[column] >> digit & 1) != 0) flip_bit(copy_digits[digit], column);
    }
  }
}

void SentCode::spread(const Limb* word, Limb* x) const {
  const int size = static_cast<int>(column_at.size());
  std::fill_n(x, limbs_for(size), 0);
  for (int j = 0; j < size; ++j) {
    if (column_at[j] >= 0) x[j / kLimbBits] |= Limb{test_bit(word, column_at[j])} << j % kLimbBits;
  }
}

}  // namespace polarspectrum
