#pragma once

#include <utility>
#include <vector>

#include "polarspectrum/counts.hpp"

namespace polarspectrum {

using Wide = __int128;

// Exact sums by weight: 128 bits while a check shows that they suffice, and unbounded beyond.
class Totals {
 public:
  explicit Totals(int w_end) : small_(w_end + 1) {}

  // Adds value * 2^exponent, which must be a whole number and not negative.
  void add(int weight, Wide value, int exponent) {
    constexpr int kValueBits = 126;
    if (exponent < 0) value >>= -std::exchange(exponent, 0);
    if (exponent >= kValueBits || value >> (kValueBits - exponent) != 0) {
      add(weight, BigInt(value), exponent);
      return;
    }
    small_[weight] += value << exponent;
    if (small_[weight] >> kValueBits != 0) large_[weight] += std::exchange(small_[weight], 0);
  }

  void add(int weight, const BigInt& value, int exponent) {
    large_[weight] += exponent < 0 ? BigInt(value >> -exponent) : BigInt(value << exponent);
  }

  Counts take() {
    for (int weight = 0; weight < static_cast<int>(small_.size()); ++weight) {
      if (small_[weight] != 0) large_[weight] += std::exchange(small_[weight], 0);
    }
    return std::exchange(large_, {});
  }

 private:
  std::vector<Wide> small_;
  Counts large_;
};

}  // namespace polarspectrum
