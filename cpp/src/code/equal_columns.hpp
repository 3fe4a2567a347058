#pragma once

#include <vector>

#include "polarspectrum/bits.hpp"

namespace polarspectrum {

// For each column, the first that equals it.
std::vector<int> first_equal_columns(const BitMatrix& rows);

}  // namespace polarspectrum
