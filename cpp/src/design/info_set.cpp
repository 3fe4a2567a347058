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
std::vector<double> flipped_totals(const ListLoss& list, const WordCosts& costs,
                                   const Roles& roles) {
  std::vector<double> totals = list.flipped(roles);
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
bool swap_once(const ListLoss& list, const WordCosts& costs, std::size_t flips, Roles& roles) {
  const auto total = [&] { return list.of(roles) + word_loss(costs, roles); };
  const double to_beat = total() * (1 - kLeastGain);
  const std::vector<double> totals = flipped_totals(list, costs, roles);
  const std::vector<int> firsts[] = {best_flips(totals, roles, BitRole::kFree, flips),
                                     best_flips(totals, roles, BitRole::kFrozen, flips)};
  for (std::size_t turn = 0; turn < 2 * flips; ++turn) {
    if (turn / 2 >= firsts[turn % 2].size()) continue;
    const int first = firsts[turn % 2][turn / 2];
    flip(roles, first);
    const std::vector<double> next = flipped_totals(list, costs, roles);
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

ListLoss::ListLoss(const HardFrames& frames, RiskPrior prior, const Roles& roles)
    : frames_(frames), prior_(std::move(prior)) {
  if (prior_.weight == 0) prior_.risks.assign(roles.size(), 0);
  if (prior_.risks.size() != roles.size()) {
    throw std::invalid_argument("there must be one risk for each bit");
  }
  own_risk_ = risk(roles);
  if (own_risk_ > 0) own_loss_ = frames.loss(roles);
}

double ListLoss::of(const Roles& roles) const { return blended(frames_.loss(roles), risk(roles)); }

std::vector<double> ListLoss::flipped(const Roles& roles) const {
  std::vector<double> losses = frames_.flipped_losses(roles);
  const double sum = risk(roles);
  for (std::size_t i = 0; i < roles.size(); ++i) {
    const double change = roles[i] == BitRole::kFree ? -prior_.risks[i] : prior_.risks[i];
    losses[i] = blended(losses[i], std::fmax(sum + change, 0));
  }
  return losses;
}

double ListLoss::risk(const Roles& roles) const {
  double sum = 0;
  for (std::size_t i = 0; i < roles.size(); ++i) {
    sum += roles[i] == BitRole::kFree ? prior_.risks[i] : 0;
  }
  return sum;
}

double ListLoss::blended(double sampled, double risk) const {
  if (own_loss_ == 0) return sampled;
  const double guess = std::fmin(own_loss_ * std::pow(risk / own_risk_, prior_.power), 1);
  return sampled + (prior_.weight * (guess - sampled));
}

double word_loss(const WordCosts& costs, const Roles& roles) {
  const std::vector<RowCost> losses = row_losses(costs, roles);
  RowCost sum;
  for (std::size_t i = 0; i < roles.size(); ++i) {
    if (roles[i] == BitRole::kFree) sum = plus_times(sum, 1, losses[i]);
  }
  return loss_of(sum, costs.removed_words);
}

int improve_roles(const ListLoss& list, const WordCosts& costs, int most_swaps, int flips,
                  Roles& roles) {
  int swaps = 0;
  while (swaps < most_swaps && swap_once(list, costs, std::max(flips, 0), roles)) ++swaps;
  return swaps;
}

}  // namespace polarspectrum
