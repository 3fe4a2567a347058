#pragma once

#include <cstdint>

namespace polarspectrum {

// The engine measures its effort in modelled nanoseconds, never by the clock, so that a search on
// one thread always takes the same path.
using Work = std::int64_t;

constexpr double kNever = 1e30;
constexpr Work kNoDeadline = INT64_MAX;

inline double power_of_two(int exponent) {
  return exponent < 62 ? static_cast<double>(Work{1} << exponent) : kNever;
}

}  // namespace polarspectrum
