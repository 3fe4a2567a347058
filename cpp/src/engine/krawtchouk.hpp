#pragma once

#include <algorithm>
#include <vector>

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {

// The coefficients of (1 - y)^ones (1 + y)^(length - ones), up to `degree`. On the way, values
// reach 2 * length times the largest binomial coefficient of `length` up to that degree.
template <class Integer>
std::vector<Integer> krawtchouk(int length, int ones, int degree) {
  constexpr int kStepsPerInterruptCheck = 1024;
  std::vector<Integer> values(std::min(degree, length) + 1);
  values[0] = 1;
  for (int k = 0; k + 1 < static_cast<int>(values.size()); ++k) {
    Integer next = values[k] * (length - (2 * ones));
    if (k > 0) next -= values[k - 1] * (length - k + 1);
    values[k + 1] = next / (k + 1);
    if ((k + 1) % kStepsPerInterruptCheck == 0) check_interrupt();
  }
  return values;
}

}  // namespace polarspectrum
