#pragma once

#include <array>

namespace polarspectrum {

// A word within the budget is within the threshold of one of several disjoint sets of positions, if
// the thresholds, each with one more, exceed the budget. These are the ones with the fewest sums.
class Thresholds {
 public:
  static constexpr int kMostSets = 4;
  static constexpr int kMostBudget = 63;

  explicit Thresholds(int budget) : budget_(budget) {}

  // Begins a set that costs this much to use at all.
  void add_set(double fixed_work);
  // Positions of the latest set: its own, or ones that an earlier set has and that are not charged.
  void add_positions(int price, int count, bool is_own);

  // Returns the work, at this much for each sum.
  double choose(double per_sum);

  // -1 for a set that is not needed.
  [[nodiscard]] int of(int set) const { return sets_[set].threshold; }

 private:
  using ByPrice = std::array<float, kMostBudget + 1>;
  struct Set {
    ByPrice own;
    ByPrice shared;
    bool shares;
    double fixed_work;
    int threshold;
  };

  int budget_;
  int count_ = 0;
  std::array<Set, kMostSets> sets_;
};

}  // namespace polarspectrum
