#include "tree/ways/thresholds.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "run/work.hpp"

namespace polarspectrum {

void Thresholds::add_set(double fixed_work) {
  Set& set = sets_[count_++];
  std::fill_n(set.own.begin(), budget_ + 1, 0);
  set.own[0] = 1;
  set.shares = false;
  set.fixed_work = fixed_work;
}

void Thresholds::add_positions(int price, int count, bool is_own) {
  if (count == 0) return;
  Set& set = sets_[count_ - 1];
  if (!is_own && !std::exchange(set.shares, true)) {
    std::fill_n(set.shared.begin(), budget_ + 1, 0);
    set.shared[0] = 1;
  }
  ByPrice& sums = is_own ? set.own : set.shared;
  ByPrice ways;
  ways[0] = 1;
  int most = 0;
  for (; most < count && (most + 1) * price <= budget_; ++most) {
    ways[most + 1] = std::min(
        ways[most] * static_cast<float>(count - most) / static_cast<float>(most + 1), 1e12F);
  }
  for (int before = budget_ - price; before >= 0; --before) {
    if (sums[before] == 0) continue;
    const float held = std::min(sums[before], 1e12F);
    for (int k = 1; k <= most && before + (k * price) <= budget_; ++k) {
      sums[before + (k * price)] += held * ways[k];
    }
  }
}

// Raises the thresholds in turn, each time the one that adds the least, for each number of sets.
double Thresholds::choose(double per_sum) {
  std::array<double, kMostSets> factors{};
  for (int s = 0; s < count_; ++s) {
    const ByPrice& shared = sets_[s].shared;
    factors[s] =
        per_sum *
        (sets_[s].shares ? std::accumulate(shared.begin(), shared.begin() + budget_ + 1, 0.0) : 1);
  }
  double least = 0;
  for (int used = 1; used <= std::min(count_, budget_ + 1); ++used) {
    std::array<int, kMostSets> at{};
    double work = 0;
    for (int s = 0; s < used; ++s) work += sets_[s].fixed_work + factors[s];
    for (int left = budget_ + 1 - used; left > 0; --left) {
      int best = 0;
      const auto added = [&](int s) { return factors[s] * sets_[s].own[at[s] + 1]; };
      for (int s = 1; s < used; ++s) best = added(s) < added(best) ? s : best;
      work += added(best);
      ++at[best];
    }
    if (used > 1 && work >= least) continue;
    least = work;
    for (int s = 0; s < count_; ++s) sets_[s].threshold = s < used ? at[s] : -1;
  }
  return least;
}

}  // namespace polarspectrum
