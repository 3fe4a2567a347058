#pragma once

#include <vector>

#include "polarspectrum/bits.hpp"

namespace polarspectrum {

// A basis in which row k alone has a one at pivots[k].
struct Reduced {
  BitMatrix rows;
  std::vector<int> pivots;
};

// The reduced echelon form: its pivots are the first independent columns.
Reduced reduced_echelon(BitMatrix rows);

// The same, with all the columns taken in this order.
Reduced reduced_echelon(const BitMatrix& rows, const std::vector<int>& order);

}  // namespace polarspectrum
