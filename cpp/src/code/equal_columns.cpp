#include "code/equal_columns.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

using BitSquare = std::array<Limb, kLimbBits>;

// Each level swaps one bit of the row index with that of the column index.
void transpose_square(BitSquare& square) {
  for (int level = 0, step = 1; step < kLimbBits; ++level, step *= 2) {
    const Limb low = index_bit_clear(level);
    for (int group = 0; group < kLimbBits; group += 2 * step) {
      for (int row = group; row < group + step; ++row) {
        const Limb differing = ((square[row] >> step) ^ square[row + step]) & low;
        square[row] ^= differing << step;
        square[row + step] ^= differing;
      }
    }
  }
}

// One row for each column, and zero rows up to a whole limb of them.
BitMatrix columns_as_rows(const BitMatrix& rows) {
  BitMatrix columns(rows.limbs() * kLimbBits, rows.rows());
  for (int top = 0; top < rows.rows(); top += kLimbBits) {
    check_interrupt();
    const int height = std::min(kLimbBits, rows.rows() - top);
    for (int k = 0; k < rows.limbs(); ++k) {
      BitSquare square{};
      for (int row = 0; row < height; ++row) square[row] = rows[top + row][k];
      transpose_square(square);
      for (int j = 0; j < kLimbBits; ++j) columns[(k * kLimbBits) + j][top / kLimbBits] = square[j];
    }
  }
  return columns;
}

}  // namespace

std::vector<int> first_equal_columns(const BitMatrix& rows) {
  const BitMatrix columns = columns_as_rows(rows);
  const auto is_before = [&](int a, int b) {
    return std::lexicographical_compare(columns[a], columns[a + 1], columns[b], columns[b + 1]);
  };
  std::vector<int> order(rows.columns());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), is_before);
  std::vector<int> first(rows.columns());
  int leader = -1;
  for (const int column : order) {
    if (leader < 0 || is_before(leader, column)) leader = column;
    first[column] = leader;
  }
  return first;
}

}  // namespace polarspectrum
