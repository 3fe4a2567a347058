#pragma once

#include <cstdint>

namespace polarspectrum {

// Effort in modelled nanoseconds. A worker decides by these, so one worker that is given one part
// always takes the same path. The clock decides where parts are cut and which route a count takes.
using Work = std::int64_t;

constexpr double kNever = 1e30;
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
