#include "code/echelon.hpp"

#include <algorithm>

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {
constexpr int kRowsPerInterruptCheck = 64;
}  // namespace

Echelon::Echelon(int columns)
    : rows_(0, columns), row_of_pivot_(columns, -1), is_pivot_(words_for(columns)) {}

void Echelon::reduce(Word* vector) const {
  const int words = rows_.words();
  for (int k = 0; k < words; ++k) {
    while (const Word hits = vector[k] & is_pivot_[k]) {
      const int row = row_of_pivot_[(k * kWordBits) + __builtin_ctzll(hits)];
      add_words(vector + k, rows_[row] + k, words - k);
    }
  }
}

bool Echelon::insert(Word* vector) {
  const int words = rows_.words();
  for (int k = 0; k < words; ++k) {
    while (vector[k] != 0) {
      const int lead = (k * kWordBits) + __builtin_ctzll(vector[k]);
      if (row_of_pivot_[lead] >= 0) {
        add_words(vector + k, rows_[row_of_pivot_[lead]] + k, words - k);
        continue;
      }
      row_of_pivot_[lead] = rows_.rows();
      flip_bit(is_pivot_.data(), lead);
      std::copy_n(vector, words, rows_.add_row());
      if (rows_.rows() % kRowsPerInterruptCheck == 0) check_interrupt();
      return true;
    }
  }
  check_interrupt();
  return false;
}

std::vector<int> Echelon::pivots() const {
  std::vector<int> found;
  for_each_bit(is_pivot_.data(), rows_.words(), [&](int pivot) { found.push_back(pivot); });
  return found;
}

BitMatrix Echelon::reduced_rows() const {
  const std::vector<int> leads = pivots();
  const int words = rows_.words();
  BitMatrix reduced(rows_.rows(), rows_.columns());
  std::vector<int> place(rows_.columns());
  // From the last row up, so that each row added is reduced already and sets no other pivot.
  for (int row = reduced.rows() - 1; row >= 0; --row) {
    if (row % kRowsPerInterruptCheck == 0) check_interrupt();
    const Word* source = rows_[row_of_pivot_[leads[row]]];
    place[leads[row]] = row;
    std::copy_n(source, words, reduced[row]);
    for (int k = leads[row] / kWordBits; k < words; ++k) {
      for (Word hits = source[k] & is_pivot_[k]; hits != 0; hits &= hits - 1) {
        const int other = place[(k * kWordBits) + __builtin_ctzll(hits)];
        if (other != row) add_words(reduced[row] + k, reduced[other] + k, words - k);
      }
    }
  }
  return reduced;
}

}  // namespace polarspectrum
