#pragma once

#include <cstdint>
#include <vector>

#include "tree/visit/visit.hpp"

namespace polarspectrum {

// The columns of the paid positions in the residual checks, in order of price. A set of positions
// meets the checks only if its keys sum to the target, and exactly then if all checks are keyed.
class Columns {
 public:
  using Key = std::uint32_t;
  static constexpr int kKeyBits = 32;

  static double work(const Visit& visit, const Workspace& space);
  void make(Visit& visit, Workspace& space);

  Key target = 0;
  int count = 0;
  Buffer<Key> keys;
  std::vector<int> positions;
  std::vector<int> prices;

 private:
  Buffer<Key> keys_by_position_;
};

// The number of sets of paid positions whose price is within the budget. Stops counting past
// `most`.
double sets_within(const Visit& visit, int budget, double most);

constexpr int kMostEnumerated = 12;  // members of a set

}  // namespace polarspectrum
