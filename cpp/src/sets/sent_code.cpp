#include "sets/sent_code.hpp"

#include <algorithm>

#include "code/transpose.hpp"
#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

BitMatrix mother_words(const Form& form) {
  BitMatrix words = form.rows();
  for (int row = 0; row < words.rows(); ++row) polar_transform(words[row], words.columns());
  return words;
}

// The sent positions whose columns are not zero, with equal columns side by side.
std::vector<int> scrambled_positions(const Form& form, const BitMatrix& columns) {
  const int limbs = columns.limbs();
  std::vector<Limb> hashes(columns.rows());
  std::vector<int> positions;
  for (int j = 0; j < columns.rows(); ++j) {
    if (form.copies()[j] <= 0 || first_bit(columns[j], limbs) < 0) continue;
    for (int k = 0; k < limbs; ++k) hashes[j] = scrambled(hashes[j] + columns[j][k] + 1);
    positions.push_back(j);
  }
  std::sort(positions.begin(), positions.end(), [&](int a, int b) {
    if (hashes[a] != hashes[b]) return hashes[a] < hashes[b];
    return std::lexicographical_compare(columns[a], columns[a + 1], columns[b], columns[b + 1]);
  });
  return positions;
}

}  // namespace

SentCode::SentCode(const Form& form) : column_at(form.mother_length(), -1) {
  const BitMatrix columns = transposed(mother_words(form));
  BitMatrix distinct(0, columns.columns());
  for (const int j : scrambled_positions(form, columns)) {
    if (copies.empty() || !std::equal(columns[j], columns[j + 1], distinct[distinct.rows() - 1])) {
      std::copy(columns[j], columns[j + 1], distinct.add_row());
      copies.push_back(0);
    }
    copies.back() += form.copies()[j];
    column_at[j] = distinct.rows() - 1;
  }
  check_interrupt();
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
