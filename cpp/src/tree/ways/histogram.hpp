#pragma once

#include <cstdint>
#include <vector>

#include "tree/visit/visit.hpp"

namespace polarspectrum {

// The words that one visit has found, by price, until it is sure to finish.
class PriceHistogram {
 public:
  explicit PriceHistogram(int w_end) : counts_(w_end + 1) {}

  void add(int price, std::int64_t count) {
    if (counts_[price] == 0) prices_.push_back(price);
    counts_[price] += count;
  }

  void move_to(Workspace& space, const Visit& visit, int exponent) {
    for (const int price : prices_) {
      space.accumulator.add_words(visit.weight(price), exponent + visit.doublings, counts_[price]);
      space.work += 10;
    }
    clear();
  }

  void clear() {
    for (const int price : prices_) counts_[price] = 0;
    prices_.clear();
  }

 private:
  std::vector<std::int64_t> counts_;
  std::vector<int> prices_;
};

}  // namespace polarspectrum
