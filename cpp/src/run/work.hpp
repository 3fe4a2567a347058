#pragma once

#include <cstdint>
#include <limits>

namespace polarspectrum {

// Effort in modelled nanoseconds. A worker decides by these, so one worker that is given one part
// always takes the same path, and so does the race between routes.
using Work = std::int64_t;

constexpr double kNever = 1e30;
constexpr double kEndless = std::numeric_limits<double>::infinity();
constexpr Work kNoDeadline = INT64_MAX;

// Numbers the classes of values below 2^16 that agree in their leading four bits, from 0 to 111.
inline int coarse(int value) {
  const int dropped = 28 - __builtin_clz(value | 8);
  return (dropped << 3) + (value >> dropped);
}

inline double power_of_two(int exponent) {
  return exponent < 62 ? static_cast<double>(Work{1} << exponent) : kNever;
}

}  // namespace polarspectrum
