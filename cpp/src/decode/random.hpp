#pragma once

#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "decode/channel.hpp"

namespace polarspectrum {

// The standard library's distributions differ between compilers, and a seed must repeat a result.
class RandomStream {
 public:
  explicit RandomStream(std::uint64_t seed) : seed_(split_mix(seed, 0)) {}

  std::uint64_t next() { return split_mix(seed_, drawn_++); }
  int below(std::size_t bound) { return static_cast<int>(next() % bound); }
  double fraction() { return static_cast<double>(next() >> 11) * 0x1p-53; }
  double normal() {
    const double radius = std::sqrt(-2 * std::log(1 - fraction()));
    return radius * std::cos(6.283185307179586 * fraction());
  }

  template <class Item>
  void shuffle(std::vector<Item>& items) {
    for (std::size_t k = items.size(); k > 1; --k) std::swap(items[k - 1], items[below(k)]);
  }

 private:
  std::uint64_t seed_;
  std::uint64_t drawn_ = 0;
};

}  // namespace polarspectrum
