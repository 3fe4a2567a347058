#include "sets/branches.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

namespace polarspectrum {

bool Branches::changes(const BranchPath& path, int depth) {
  if (depth <= held_depth_ && std::equal(path.begin(), path.begin() + depth, held_.begin())) {
    return false;
  }
  held_.assign(path.begin(), path.begin() + depth);
  held_depth_ = depth;
  return true;
}

const Pass& Branches::pass(const BranchPath& path) {
  if (changes(path, kMask)) pass_ = std::make_unique<Pass>(plan_, path[kSet], ones(path));
  return *pass_;
}

const SweepLayout& Branches::layout(const BranchPath& path) {
  const Pass& current = pass(path);
  if (changes(path, kGroup)) {
    const Limb* mask = current.masks[path[kMask]];
    layout_ = std::make_unique<SweepLayout>(
        current.sweeps[path[kSweep]], plan_.kernels.ones_under(mask, mask, current.masks.limbs()),
        plan_.code.dimension(), current.scheme().room_bits, plan_.scheme.table_bits);
    has_lists_ = false;
  }
  return *layout_;
}

void Branches::begin_sweep(const BranchPath& path) {
  const SweepLayout& sizes = layout(path);
  if (std::exchange(has_lists_, true)) return;
  const Pass& current = pass(path);
  matching.begin(current, path[kMask], current.sweeps[path[kSweep]], sizes);
}

void Branches::prepare(const BranchPath& path) {
  begin_sweep(path);
  if (changes(path, kFirstRow)) matching.begin_round(slice(path), path[kRound]);
}

Branches::Range Branches::choices(const BranchPath& path, int depth) {
  switch (depth) {
    case kSet:
      return {0, static_cast<int>(plan_.scheme.most.size())};
    case kOnes:
      return {0, plan_.scheme.most[path[kSet]]};
    case kMask:
      return {0, pass(path).masks.rows()};
    case kSweep:
      return {0, static_cast<int>(pass(path).sweeps.size())};
    case kGroup:
      return {0, std::max((1 << layout(path).slice_bits) / kSlicesInGroup, 1)};
    case kSlice:
      return {0, std::min(1 << layout(path).slice_bits, kSlicesInGroup)};
    case kRound:
      begin_sweep(path);
      return {0, matching.rounds(slice(path))};
    default:
      const Sweep& sweep = pass(path).sweeps[path[kSweep]];
      const int later_rows = sweep.streamed - 1 - (depth - kFirstRow);
      if (later_rows < layout(path).stream_tail) return {0, 0};
      return {later_rows, depth == kFirstRow ? sweep.cut : path[depth - 1]};
  }
}

BranchPath Branches::checked_path(const Part& part, bool rounds) {
  BranchPath path = numbers_in(part, '.');
  for (int depth = 0; depth < static_cast<int>(path.size()); ++depth) {
    if (depth == kRound && !rounds) continue;
    if (const Range range = choices(path, depth);
        path[depth] < range.begin || path[depth] >= range.end) {
      throw std::invalid_argument(in_quotes(part) +
                                  " is no part of this count by information sets");
    }
  }
  return path;
}

bool Branches::is_leaf(const BranchPath& path) {
  const int rows = static_cast<int>(path.size()) - kFirstRow;
  return rows > 0 && rows + layout(path).stream_tail == pass(path).sweeps[path[kSweep]].streamed;
}

double Branches::work_below(const BranchPath& path) {
  const int depth = static_cast<int>(path.size());
  const auto of_set = [&](double sum, int most) {
    return std::accumulate(plan_.work_by_ones.begin(), plan_.work_by_ones.begin() + most + 1, sum);
  };
  const std::vector<int>& most = plan_.scheme.most;
  if (depth == kSet) return std::accumulate(most.begin(), most.end(), 0.0, of_set);
  if (depth == kOnes) return of_set(0, most[path[kSet]]);
  double work = plan_.work_by_ones[ones(path)];
  if (depth == kMask) return work;
  work /= pass(path).masks.rows();
  if (depth == kSweep) return work;

  // Half the work is taken to follow the streamed sums, and half the pairs.
  const int dimension = plan_.code.dimension();
  const Sweep& sweep = pass(path).sweeps[path[kSweep]];
  double streamed = choose(sweep.cut, sweep.streamed);
  double pairs = covered_sums(sweep, dimension);
  if (depth > kFirstRow) {
    streamed = choose(path.back(), sweep.streamed - (depth - kFirstRow));
    pairs = streamed *
            choose(std::min(dimension - 1 - path[kFirstRow], sweep.table_rows), sweep.tabled);
  }
  double all_streamed = 0;
  for (const Sweep& other : pass(path).sweeps) all_streamed += choose(other.cut, other.streamed);
  work *= ((streamed / all_streamed) + std::min(pairs / choose(dimension, ones(path)), 1.0)) / 2;
  if (depth > kGroup) work /= choices(path, kGroup).end;
  if (depth > kSlice) work /= choices(path, kSlice).end;
  if (depth <= kRound) return work;
  const int held_bits = layout(path).slice_bits + plan_.scheme.table_bits;
  return work / std::ceil(choose(sweep.table_rows, sweep.tabled) / power_of_two(held_bits));
}

}  // namespace polarspectrum
