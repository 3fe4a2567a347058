#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "sets/matching.hpp"

namespace polarspectrum {

// A count by information sets is a tree of choices, and a part is a path from its root. A path
// names a set, the ones on it (as how many fewer than the most), a mask, a sweep, a group of
// slices, a slice, a round, and then the first rows of the streamed sums. As text it is those
// numbers with dots between them.
using BranchPath = std::vector<int>;

// One thread's view of that tree. It keeps what the latest path needed.
class Branches {
 public:
  enum Depth : std::uint8_t { kSet, kOnes, kMask, kSweep, kGroup, kSlice, kRound, kFirstRow };
  struct Range {
    int begin;
    int end;
  };

  Branches(const SetsPlan& plan, Matching::Found found)
      : matching(plan, std::move(found)), plan_(plan) {}

  // The choices that can follow the first `depth` of this path.
  Range choices(const BranchPath& path, int depth);
  // Throws std::invalid_argument. Without `rounds` it builds no list, and lets any round pass.
  BranchPath checked_path(const Part& part, bool rounds = true);

  bool is_leaf(const BranchPath& path);
  // Builds the table that a path of all rounds' depth or more needs.
  void prepare(const BranchPath& path);

  // The modelled nanoseconds of all that lies below.
  double work_below(const BranchPath& path);

  Matching matching;

 private:
  static constexpr int kSlicesInGroup = 64;

  // Whether the path differs, in its first `depth` choices, from the one that they were held for.
  bool changes(const BranchPath& path, int depth);
  const Pass& pass(const BranchPath& path);
  const SweepLayout& layout(const BranchPath& path);
  void begin_sweep(const BranchPath& path);
  // The cheap passes come first, so that light words are seen early.
  [[nodiscard]] int ones(const BranchPath& path) const {
    return plan_.scheme.most[path[kSet]] - path[kOnes];
  }
  static int slice(const BranchPath& path) {
    return (path[kGroup] * kSlicesInGroup) + path[kSlice];
  }

  const SetsPlan& plan_;
  BranchPath held_;
  int held_depth_ = 0;
  std::unique_ptr<Pass> pass_;
  std::unique_ptr<SweepLayout> layout_;
  bool has_lists_ = false;
};

}  // namespace polarspectrum
