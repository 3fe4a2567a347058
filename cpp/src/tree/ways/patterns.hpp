#pragma once

#include <vector>

namespace polarspectrum {

// Sets of paid positions to flip from the hard decision.
class Patterns {
 public:
  void clear() {
    prices_.clear();
    positions_.clear();
    ends_.assign(1, 0);
  }
  void add_position(int position) { positions_.push_back(position); }
  void close(int price) {
    prices_.push_back(price);
    ends_.push_back(static_cast<int>(positions_.size()));
  }

  [[nodiscard]] int size() const { return static_cast<int>(prices_.size()); }
  [[nodiscard]] int price(int index) const { return prices_[index]; }
  template <class Each>
  void for_each_position(int index, Each each) const {
    for (int k = ends_[index]; k < ends_[index + 1]; ++k) each(positions_[k]);
  }

 private:
  std::vector<int> prices_;
  std::vector<int> positions_;
  std::vector<int> ends_{0};
};

}  // namespace polarspectrum
