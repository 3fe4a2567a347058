#include "design/info_set.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace polarspectrum {
namespace {

constexpr double kLeastGain = 1e-3;
constexpr double kMostLogCost = 300;

RowCost plus_times(const RowCost& a, double factor, const RowCost& b) {
  return {a.all + (factor * b.all), a.light + (factor * b.light),
          a.light_words + (factor * b.light_words)};
}

double loss_of(const RowCost& cost, double removed_words) {
  return cost.all - (cost.light * std::fmin(removed_words / (cost.light_words + 1e-9), 1));
}

// What each row would cost if it were free. No terms remove a word without a frozen bit after it.
std::vector<RowCost> row_losses(const WordCosts& costs, const Roles& roles) {
  if (costs.log_means.size() != roles.size()) {
    throw std::invalid_argument("there must be one cost for each bit");
  }
  std::vector<RowCost> losses(roles.size());
  double log_words = 0;
  bool has_frozen = false;
  const auto total = [&](double log) { return std::exp(std::fmin(log + log_words, kMostLogCost)); };
  for (int i = static_cast<int>(roles.size()) - 1; i >= 0; --i) {
    const RowCost& logs = costs.log_means[i];
    losses[i] = {total(logs.all), has_frozen ? total(logs.light) : 0,
                 has_frozen ? total(logs.light_words) : 0};
    if (roles[i] == BitRole::kFree) log_words += std::log(2.0);
    has_frozen = has_frozen || roles[i] == BitRole::kFrozen;
  }
  return losses;
}

void flip(Roles& roles, int i) {
  roles[i] = roles[i] == BitRole::kFree ? BitRole::kFrozen : BitRole::kFree;
}

// For each bit, about the sum of both losses if that alone were flipped.
std::vector<double> flipped_totals(const HardFrames& frames, const WordCosts& costs,
                                   const Roles& roles) {
  std::vector<double> totals = frames.flipped_losses(roles);
  const std::vector<RowCost> losses = row_losses(costs, roles);
  std::vector<RowCost> later(roles.size() + 1);
  for (int i = static_cast<int>(roles.size()) - 1; i >= 0; --i) {
    later[i] = plus_times(later[i + 1], roles[i] == BitRole::kFree ? 1 : 0, losses[i]);
  }
  RowCost earlier;
  for (std::size_t i = 0; i < roles.size(); ++i) {
    const bool is_free = roles[i] == BitRole::kFree;
    const RowCost rest = plus_times(later[i + 1], is_free ? 0 : 1, losses[i]);
    totals[i] += loss_of(plus_times(rest, is_free ? 0.5 : 2, earlier), costs.removed_words);
    if (is_free) earlier = plus_times(earlier, 1, losses[i]);
  }
  return totals;
}

std::vector<int> best_flips(const std::vector<double>& totals, const Roles& roles, BitRole role,
                            std::size_t count) {
  std::vector<std::pair<double, int>> ranked;
  for (int i = 0; i < static_cast<int>(roles.size()); ++i) {
    if (roles[i] == role && !std::isnan(totals[i])) ranked.emplace_back(totals[i], i);
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<int> bits;
  for (std::size_t k = 0; k < std::min(count, ranked.size()); ++k) bits.push_back(ranked[k].second);
  return bits;
}

// Tries the most promising flips, each with those of the other kind that then suit it best.
bool swap_once(const HardFrames& frames, const WordCosts& costs, std::size_t flips, Roles& roles) {
  const auto total = [&] { return frames.loss(roles) + word_loss(costs, roles); };
  const double to_beat = total() * (1 - kLeastGain);
  const std::vector<double> totals = flipped_totals(frames, costs, roles);
  const std::vector<int> firsts[] = {best_flips(totals, roles, BitRole::kFree, flips),
                                     best_flips(totals, roles, BitRole::kFrozen, flips)};
  for (std::size_t turn = 0; turn < 2 * flips; ++turn) {
    if (turn / 2 >= firsts[turn % 2].size()) continue;
    const int first = firsts[turn % 2][turn / 2];
    flip(roles, first);
    const std::vector<double> next = flipped_totals(frames, costs, roles);
    for (const int second : best_flips(next, roles, roles[first], flips + 1)) {
      if (second == first) continue;
      flip(roles, second);
      if (total() < to_beat) return true;
      flip(roles, second);
    }
    flip(roles, first);
  }
  return false;
}

}  // namespace

double word_loss(const WordCosts& costs, const Roles& roles) {
  const std::vector<RowCost> losses = row_losses(costs, roles);
  RowCost sum;
  for (std::size_t i = 0; i < roles.size(); ++i) {
    if (roles[i] == BitRole::kFree) sum = plus_times(sum, 1, losses[i]);
  }
  return loss_of(sum, costs.removed_words);
}

int improve_roles(const HardFrames& frames, const WordCosts& costs, int most_swaps, int flips,
                  Roles& roles) {
  int swaps = 0;
  while (swaps < most_swaps && swap_once(frames, costs, std::max(flips, 0), roles)) ++swaps;
  return swaps;
}

}  // namespace polarspectrum
