#include "code/echelon.hpp"

#include <algorithm>

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {
constexpr int kRowsPerInterruptCheck = 64;
}  // namespace

Echelon::Echelon(int columns)
    : rows_(0, columns), row_of_pivot_(columns, -1), is_pivot_(limbs_for(columns)) {}

void Echelon::reduce(Limb* vector) const {
  const int limbs = rows_.limbs();
  for (int k = 0; k < limbs; ++k) {
    while (const Limb hits = vector[k] & is_pivot_[k]) {
      const int row = row_of_pivot_[(k * kLimbBits) + __builtin_ctzll(hits)];
      add_limbs(vector + k, rows_[row] + k, ends_[row] - k);
    }
  }
}

bool Echelon::insert(Limb* vector) {
  const int limbs = rows_.limbs();
  for (int k = 0; k < limbs; ++k) {
    while (vector[k] != 0) {
      const int lead = (k * kLimbBits) + __builtin_ctzll(vector[k]);
      if (const int row = row_of_pivot_[lead]; row >= 0) {
        add_limbs(vector + k, rows_[row] + k, ends_[row] - k);
        continue;
      }
      int end = limbs;
      while (vector[end - 1] == 0) --end;
      ends_.push_back(end);
      row_of_pivot_[lead] = rows_.rows();
      flip_bit(is_pivot_.data(), lead);
      std::copy_n(vector, limbs, rows_.add_row());
      if (rows_.rows() % kRowsPerInterruptCheck == 0) check_interrupt();
      return true;
    }
  }
  check_interrupt();
  return false;
}

std::vector<int> Echelon::pivots() const {
  std::vector<int> found;
  for_each_bit(is_pivot_.data(), rows_.limbs(), [&](int pivot) { found.push_back(pivot); });
  return found;
}

BitMatrix Echelon::reduced_rows() const {
  const std::vector<int> leads = pivots();
  const int limbs = rows_.limbs();
  BitMatrix reduced(rows_.rows(), rows_.columns());
  std::vector<int> place(rows_.columns());
  // From the last row up, so that each row added is reduced already and sets no other pivot.
  for (int row = reduced.rows() - 1; row >= 0; --row) {
    if (row % kRowsPerInterruptCheck == 0) check_interrupt();
    const Limb* source = rows_[row_of_pivot_[leads[row]]];
    place[leads[row]] = row;
    std::copy_n(source, limbs, reduced[row]);
    for (int k = leads[row] / kLimbBits; k < limbs; ++k) {
      for (Limb hits = source[k] & is_pivot_[k]; hits != 0; hits &= hits - 1) {
        const int other = place[(k * kLimbBits) + __builtin_ctzll(hits)];
        if (other != row) add_limbs(reduced[row] + k, reduced[other] + k, limbs - k);
      }
    }
  }
  return reduced;
}

}  // namespace polarspectrum
