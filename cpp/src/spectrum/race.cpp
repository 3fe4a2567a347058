#include "spectrum/race.hpp"

#include <algorithm>

#include "run/stopwatch.hpp"

namespace polarspectrum {
namespace {

constexpr double kWorthSampling = 3e6;
constexpr double kLatestFirstLook = 3e7;
constexpr double kLeastSampling = 4e5;
constexpr double kMostSampling = 6e7;
constexpr double kShare = 0.04;  // of the work at stake, for a rival's preparation or its sampling
constexpr double kMargin = 1.2;
constexpr double kBeyondDoubt = 30;  // hardly an estimate is wrong by this factor

struct Standing {
  std::shared_ptr<Racer> racer;
  Forecast forecast{0, true};
  double sampled = 0;  // for that forecast
  double worked = 0;

  // One that overruns its forecast is taken to be halfway.
  [[nodiscard]] double needed() const {
    return forecast.work > worked && !forecast.is_cut_short
               ? forecast.work - worked
               : std::max(forecast.work - worked, worked);
  }
  [[nodiscard]] double due() const {
    const Entrant& entrant = racer->entrant;
    return entrant.foreseen > 0 ? entrant.look
                                : std::max(entrant.look, entrant.preparation / kShare);
  }
};

class Race {
 public:
  Race(const Racers& racers, const RaceRules& rules)
      : rules_(rules), last_look_(std::min(rules.last_look, 1e9 * rules.time_limit / 16)) {
    for (const auto& racer : racers) field_.push_back({racer});
  }

  std::shared_ptr<Racer> run() {
    double look = std::min({first_due(), kLatestFirstLook, last_look_});
    for (; field_.size() > 1 && look <= last_look_; look = next_look()) {
      const double work = std::max(look - spent_, 0.0);
      const Turn turn = leader().racer->advance(work, left_of(rules_.patience));
      if (turn == Turn::kEndsRace || left_of(rules_.patience) == 0) return leader().racer;
      spent_ += work;
      if (turn == Turn::kGoesOn) leader().worked += work;
      compare();
      if (1e-9 * leader().needed() / kBeyondDoubt > left_of(rules_.patience)) return leader().racer;
      if (turn == Turn::kPaused) break;
    }
    leader().racer->advance(kEndless, left_of(rules_.seconds));
    return leader().racer;
  }

 private:
  Standing& leader() { return field_[0]; }

  [[nodiscard]] double left_of(double seconds) const {
    return std::max(seconds - clock_.seconds(), 0.0);
  }

  double stake() { return std::min(spent_ + leader().needed(), 4e9 * rules_.time_limit); }

  [[nodiscard]] double first_due() const {
    double due = kEndless;
    for (std::size_t k = 1; k < field_.size(); ++k) due = std::min(due, field_[k].due());
    return due;
  }

  double next_look() { return std::max(spent_ + (1.5 * leader().needed()), 2 * spent_); }

  // The leader has had its chance, and sampling it would cost about as much as running this one.
  bool takes_over_unsampled(const Standing& rival) {
    const double quick = std::max(kWorthSampling, 1.5 * spent_);
    const double foreseen = rival.racer->entrant.foreseen;
    return rules_.trusts_models && foreseen > 0 && foreseen <= quick && rival.due() <= spent_ &&
           rival.worked == 0 && rival.racer->forecast({}).work <= quick;
  }

  bool is_worth_sampling(const Standing& rival) {
    if (rival.sampled > 0) return rival.needed() < kBeyondDoubt * leader().needed();
    return rival.due() <= stake() && rival.racer->entrant.foreseen <= 2 * leader().needed();
  }

  void sample(Standing& standing, double work, double ceiling, bool strict) {
    if (standing.sampled >= work) return;
    if (standing.sampled == 0) spent_ += standing.racer->entrant.preparation;
    standing.sampled = work;
    try {
      standing.forecast = standing.racer->forecast({work, ++seed_, ceiling, strict});
      spent_ += standing.forecast.spent;
    } catch (const NotApplicable&) {
      standing.forecast = {kEndless, true};
    }
  }

  // In rounds of growing samples, so that a quick rival spares the sampling of a slow leader.
  void compare() {
    for (const Standing& rival : field_) {
      if (&rival != &leader() && takes_over_unsampled(rival)) {
        field_ = {rival};
        return;
      }
    }
    const double most = std::max(std::min(kMostSampling, last_look_ / 4), kLeastSampling);
    for (double work = kLeastSampling;; work *= 4) {
      const bool strict = 4 * work <= most;
      sample(leader(), work, Sampling{}.ceiling, strict);
      bool is_in_doubt = leader().forecast.is_cut_short;
      // Those whose work is foreseen come last in the list, and may spare making the others.
      for (auto rival = field_.rbegin(); rival + 1 != field_.rend(); ++rival) {
        if (!is_worth_sampling(*rival)) continue;
        is_in_doubt = true;
        const double ceiling = leader().forecast.is_cut_short ? kEndless : kBeyondDoubt * stake();
        sample(*rival, work, std::min(ceiling, Sampling{}.ceiling), strict);
        if (!rival->forecast.is_cut_short && kMargin * rival->needed() < leader().needed()) {
          std::swap(*rival, leader());
        }
      }
      if (!strict || !is_in_doubt || 4 * work > kShare * stake()) return;
    }
  }

  const RaceRules& rules_;
  double last_look_;
  Stopwatch clock_;
  double spent_ = 0;  // the turns as they were asked for, which is the same on any threads
  std::uint64_t seed_ = 0;
  std::vector<Standing> field_;  // the leader first
};

}  // namespace

std::shared_ptr<Racer> race(const Racers& racers, const RaceRules& rules) {
  check_seconds(rules.seconds);
  check_seconds(rules.patience);
  check_seconds(rules.time_limit);
  return Race(racers, rules).run();
}

}  // namespace polarspectrum
