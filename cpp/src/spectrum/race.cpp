#include "spectrum/race.hpp"

#include <algorithm>

#include "run/stopwatch.hpp"

namespace polarspectrum {
namespace {

constexpr double kWorthSampling = 4e6;    // a rival that needs less is as soon run
constexpr double kLatestFirstLook = 3e7;  // so that a hopeless leader is soon known for one
constexpr double kLeastSampling = 1e6;    // about one probe of a tree
// Shares of the work at stake: for making a rival, for a better forecast, and for a first one.
constexpr double kPreparingShare = 0.03;
constexpr double kRefiningShare = 0.02;
constexpr double kProbingShare = 0.06;
constexpr double kMargin = 1.2;
constexpr double kBeyondDoubt = 6;  // hardly a forecast is wrong by this factor

}  // namespace

// One that has overrun its forecast, or has none, is taken to be a little over halfway. So the
// lead changes once it has cost 1.6 times what a rival needs.
double Race::Standing::needed() const {
  const double rest = forecast.work - worked;
  return rest > 0 && !forecast.is_cut_short ? rest : std::max(rest, 0.75 * worked);
}

double Race::Standing::due() const {
  return std::max(racer->entrant.look, racer->entrant.preparation / kPreparingShare);
}

Race::Race(const Racers& racers, const RaceRules& rules) : rules_(rules) {
  check_seconds(rules.seconds);
  check_seconds(rules.patience);
  check_seconds(rules.time_limit);
  rules_.last_look = std::min(rules.last_look, 1e9 * rules.time_limit / 16);
  for (const auto& racer : racers) field_.push_back({racer});
}

std::shared_ptr<Racer> Race::run() {
  const Stopwatch clock;
  const auto left_of = [&](double seconds) { return std::max(seconds - clock.seconds(), 0.0); };
  const double last_look = rules_.seconds == kEndless ? kEndless : rules_.last_look;
  double work = first_turn();
  while (field_.size() > 1 && spent_ + work <= last_look) {
    const Turn turn = leader().racer->advance(work, left_of(rules_.patience));
    if (turn == Turn::kEndsRace || left_of(rules_.patience) == 0) return leader().racer;
    look_after(work);
    if (turn == Turn::kPaused) break;
    if (1e-9 * leader().needed() / kBeyondDoubt > left_of(rules_.patience)) return leader().racer;
    work = next_turn();
  }
  if (field_.size() > 1) later_look_ = leader().worked + work;
  leader().racer->advance(kEndless, left_of(rules_.seconds));
  return leader().racer;
}

std::shared_ptr<Racer> Race::look_again(double work) {
  const std::shared_ptr<Racer> former = leader().racer;
  while (work >= later_look_ && leader().racer == former) {
    const double reached = std::exchange(later_look_, kEndless);  // for good, if it is interrupted
    look_after(next_turn());
    if (field_.size() > 1) later_look_ = (leader().racer == former ? reached : 0) + next_turn();
  }
  return leader().racer;
}

double Race::stake() { return spent_ + leader().needed(); }

double Race::first_turn() {
  double turn = rules_.last_look;
  for (std::size_t k = 1; k < field_.size(); ++k) {
    const bool is_foreseen = field_[k].racer->entrant.foreseen > 0;
    turn = std::min({turn, field_[k].due(), is_foreseen ? kEndless : kLatestFirstLook});
  }
  return turn;
}

// Until a little after the leader should have finished.
double Race::next_turn() {
  const double rest = leader().forecast.work - leader().worked;
  return std::max({kMargin * rest, spent_ / 3, kLeastSampling});
}

// Past this, a forecast need not be finished.
double Race::ceiling() const {
  double least = Sampling{}.ceiling / kBeyondDoubt;
  for (const Standing& standing : field_) {
    const double foreseen = standing.racer->entrant.foreseen;
    if (!standing.forecast.is_cut_short) least = std::min(least, spent_ + standing.needed());
    if (standing.sampled < 0 && foreseen > 0) least = std::min(least, spent_ + foreseen);
  }
  return kBeyondDoubt * least;
}

// Making a rival is spared while it is foreseen to be far behind, or is not yet due.
bool Race::is_in_doubt(const Standing& rival) {
  if (rival.sampled >= 0) return rival.needed() < kBeyondDoubt * leader().needed();
  const Entrant& entrant = rival.racer->entrant;
  if (entrant.preparation > std::max(1e9 * rules_.time_limit / 8, kLeastSampling)) return false;
  if (entrant.foreseen == 0) return rival.due() <= stake();
  return entrant.foreseen <= 2 * std::max(leader().needed(), kWorthSampling);
}

// Returns whether the work at stake was worth so large a sample.
bool Race::sample(Standing& standing, double work) {
  const Entrant& entrant = standing.racer->entrant;
  const double share = standing.forecast.is_cut_short ? kProbingShare : kRefiningShare;
  if (work > std::max(kLeastSampling, share * stake())) return false;
  const bool is_last = 16 * work > rules_.last_look;
  const double limit = ceiling();
  // One that was cut short at a ceiling is sampled again once the ceiling has risen above it.
  const bool is_stale = standing.ceiling < standing.forecast.work && standing.forecast.work < limit;
  if (standing.sampled >= work && !is_stale) return !is_last;
  if (standing.sampled < 0 && standing.worked == 0) spent_ += entrant.preparation;
  standing.sampled = work;
  standing.ceiling = limit;
  try {
    standing.forecast =
        standing.racer->forecast({work, ++seed_, limit / entrant.handicap, !is_last});
    standing.forecast.work *= entrant.handicap;
    spent_ += standing.forecast.spent;
  } catch (const NotApplicable&) {
    standing.forecast = {kEndless, true};
  }
  return !is_last;
}

// One round. Returns whether a rival was worth this sample, and a larger one may follow.
bool Race::compare(double work) {
  bool goes_on = false;
  // Those whose work is foreseen come last in the list, and may spare making the others.
  for (auto rival = field_.rbegin(); rival + 1 != field_.rend(); ++rival) {
    if (!is_in_doubt(*rival)) continue;
    // Its model alone may settle the matter.
    const bool is_modelled = rules_.trusts_models && rival->racer->entrant.foreseen > 0;
    if (sample(*rival, is_modelled ? 0 : work) && !is_modelled) goes_on = true;
    if (rival->forecast.is_cut_short) continue;
    if (!rules_.trusts_models || rival->needed() > kWorthSampling) {
      sample(leader(), work);
      const bool is_close =
          is_in_doubt(*rival) && leader().needed() < kBeyondDoubt * rival->needed();
      if (is_modelled && is_close && sample(*rival, work)) goes_on = true;
    }
    if (leader().sampled < 0 || kMargin * rival->needed() < leader().needed()) {
      std::swap(*rival, leader());
      if (leader().needed() <= kWorthSampling) return false;
    }
  }
  return goes_on;
}

// In rounds of growing samples, so that a quick rival spares the sampling of a slow leader.
void Race::look_after(double turn) {
  spent_ += turn;
  leader().worked += turn;
  compare(kLeastSampling);  // those that are due whatever the leader needs
  for (double work = kLeastSampling;; work *= 4) {
    const Forecast& known = leader().forecast;
    if (!known.is_cut_short && leader().needed() <= kWorthSampling) return;
    const bool probes = known.is_cut_short && known.work <= ceiling() && sample(leader(), work);
    if (!compare(work) && !probes) return;
  }
}

}  // namespace polarspectrum
