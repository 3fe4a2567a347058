#include "code/echelon.hpp"

#include <algorithm>

#include "code/elimination.hpp"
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

BitMatrix Echelon::reduced_rows() const { return reduced_echelon(rows_).rows; }

}  // namespace polarspectrum
