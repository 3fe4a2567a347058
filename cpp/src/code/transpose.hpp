#pragma once

#include <algorithm>
#include <array>

#include "polarspectrum/bits.hpp"
#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {

using BitSquare = std::array<Limb, kLimbBits>;

// Each level swaps one bit of the row index with that of the column index.
inline void transpose(BitSquare& square) {
  for (int level = 0; level < 6; ++level) {
    const int step = 1 << level;
    for (int group = 0; group < kLimbBits; group += 2 * step) {
      for (int i = group; i < group + step; ++i) {
        const Limb swapped = ((square[i] >> step) ^ square[i + step]) & index_bit_clear(level);
        square[i] ^= swapped << step;
        square[i + step] ^= swapped;
      }
    }
  }
}

inline BitMatrix transposed(const BitMatrix& matrix) {
  BitMatrix result(matrix.columns(), matrix.rows());
  for (int down = 0; down < result.limbs(); ++down) {
    check_interrupt();
    for (int across = 0; across < matrix.limbs(); ++across) {
      BitSquare square{};
      const int top = down * kLimbBits;
      const int left = across * kLimbBits;
      for (int i = 0; i < std::min(kLimbBits, matrix.rows() - top); ++i) {
        square[i] = matrix[top + i][across];
      }
      transpose(square);
      for (int i = 0; i < std::min(kLimbBits, result.rows() - left); ++i) {
        result[left + i][down] = square[i];
      }
    }
  }
  return result;
}

}  // namespace polarspectrum
