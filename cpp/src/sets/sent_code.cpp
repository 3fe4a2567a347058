#include "sets/sent_code.hpp"

#include <algorithm>
#include <utility>

#include "code/equal_columns.hpp"
#include "code/related_forms.hpp"
#include "code/transpose.hpp"

namespace polarspectrum {
namespace {

// Leaves one of the first `left` rows with a one in this column, and moves it out of those. Null if
// they have none there.
const Limb* take_pivot(BitMatrix& basis, int& left, int column) {
  const Limb* pivot = nullptr;
  for (int row = left - 1; row >= 0; --row) {
    if (!test_bit(basis[row], column)) continue;
    if (pivot != nullptr) {
      add_limbs(basis[row], pivot, basis.limbs());
      continue;
    }
    pivot = basis[--left];
    if (row != left) std::swap_ranges(basis[row], basis[row + 1], basis[left]);
  }
  return pivot;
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
  offset.resize(rows.limbs());
  fixed_ones.resize(words.limbs());
  index_columns();
}

void SentCode::index_columns() {
  first_position_.assign(columns(), -1);
  next_position_.resize(column_at.size());
  for (int j = 0; j < static_cast<int>(column_at.size()); ++j) {
    if (column_at[j] >= 0) next_position_[j] = std::exchange(first_position_[column_at[j]], j);
  }
  copy_digits = BitMatrix(0, rows.columns());
  for (int column = 0; column < rows.columns(); ++column) {
    for (int digit = 0; copies[column] >> digit != 0; ++digit) {
      if (digit == copy_digits.rows()) copy_digits.add_row();
      if ((copies[column] >> digit & 1) != 0) flip_bit(copy_digits[digit], column);
    }
  }
}

std::optional<SentCode> SentCode::fixed(const std::vector<int>& positions, bool value) const {
  BitMatrix basis = rows;
  std::vector<Limb> word = offset;
  int left = dimension();  // the rows that are zero at the positions so far come first
  for (const int position : positions) {
    check_interrupt();
    const int column = column_at[position];
    if (column < 0) {
      if (test_bit(fixed_ones.data(), position) != value) return std::nullopt;
      continue;
    }
    const Limb* pivot = take_pivot(basis, left, column);
    if (test_bit(word.data(), column) == value) continue;
    if (pivot == nullptr) return std::nullopt;
    add_limbs(word.data(), pivot, basis.limbs());
  }
  BitMatrix kept(left, columns());
  std::copy(basis[0], basis[left], kept[0]);
  const BitMatrix all = transposed(kept);

  SentCode coset;
  coset.fixed_ones = fixed_ones;
  coset.fixed_weight = fixed_weight;
  coset.column_at.assign(column_at.size(), -1);
  BitMatrix varying(0, left);
  for (int column = 0; column < columns(); ++column) {
    const bool is_one = test_bit(word.data(), column);
    if (first_bit(all[column], all.limbs()) < 0) {
      if (!is_one) continue;
      coset.fixed_weight += copies[column];
      for (int j = first_position_[column]; j >= 0; j = next_position_[j]) {
        flip_bit(coset.fixed_ones.data(), j);
      }
      continue;
    }
    const int place = varying.rows();
    std::copy(all[column], all[column + 1], varying.add_row());
    coset.copies.push_back(copies[column]);
    coset.offset.resize(limbs_for(place + 1));
    if (is_one) flip_bit(coset.offset.data(), place);
    for (int j = first_position_[column]; j >= 0; j = next_position_[j]) coset.column_at[j] = place;
  }
  coset.rows = transposed(varying);
  coset.index_columns();
  return coset;
}

void SentCode::spread(const Limb* word, Limb* x) const {
  std::copy(fixed_ones.begin(), fixed_ones.end(), x);
  for_each_bit(word, rows.limbs(), [&](int column) {
    for (int j = first_position_[column]; j >= 0; j = next_position_[j]) flip_bit(x, j);
  });
}

}  // namespace polarspectrum
