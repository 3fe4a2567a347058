#include "spectrum/race.hpp"

#include <algorithm>

namespace polarspectrum {
namespace {

constexpr double kWorthSampling = 3e-3;
constexpr double kMargin = 1.2;
constexpr double kBeyondDoubt = 30;  // hardly an estimate is wrong by this factor
constexpr double kHighStakes = 0.4;  // a leader that needs longer is worth a second, careful look

struct Standing {
  std::shared_ptr<Racer> racer;
  double look;
  double foreseen;
  double seconds = -1;  // to go, by the latest estimate
};

class Race {
 public:
  Race(const Racers& racers, const RaceRules& rules)
      : racers_(racers),
        rules_(rules),
        last_look_(std::min(rules.last_look, rules.time_limit / 16)) {
    for (const auto& racer : racers) {
      field_.push_back({racer, std::min(racer->entrant.look, last_look_), racer->entrant.foreseen});
    }
  }

  std::shared_ptr<Racer> run() {
    while (next_look() <= 1.25 * last_look_) {
      const double look = next_look();
      const Turn turn = work_until(std::min(look, rules_.patience));
      if (turn == Turn::kEndsRace || look > rules_.patience) return leader().racer;
      if (turn == Turn::kPaused) {  // this look is the last, so it is a careful one
        compare(look, look / 2, false);
        break;
      }
      compare(look, look / 10, true);
      if (spent() + (leader().seconds / kBeyondDoubt) > rules_.patience) return leader().racer;
      if (leader().seconds > kHighStakes && field_.size() > 1) {
        compare(look, std::min(leader().seconds / 100, last_look_ / 4), false);
      }
    }
    work_until(rules_.seconds);
    return leader().racer;
  }

 private:
  Standing& leader() { return field_[0]; }

  [[nodiscard]] double spent() const {
    double seconds = 0;
    for (const auto& racer : racers_) seconds += racer->spent();
    return seconds;
  }

  [[nodiscard]] double next_look() const {
    double look = std::numeric_limits<double>::infinity();
    for (std::size_t k = 1; k < field_.size(); ++k) look = std::min(look, field_[k].look);
    return look;
  }

  Turn work_until(double seconds) { return leader().racer->work(std::max(seconds - spent(), 0.0)); }

  // The leader has had its chance, and sampling it would cost about as much as running this one.
  bool takes_over_unsampled(Standing& rival) {
    const auto is_quick = [&] { return rival.foreseen <= std::max(kWorthSampling, 1.5 * spent()); };
    if (!rules_.trusts_models || !is_quick()) return false;
    rival.seconds = rival.foreseen = rival.racer->needed({});
    if (!is_quick()) return false;
    field_ = {rival};
    return true;
  }

  // Making and timing a racer is spared while it is foreseen to be far behind.
  void estimate(Standing& standing, Sampling& sampling) {
    standing.seconds = standing.foreseen;
    if (standing.racer->spent() == 0 && standing.foreseen > 2 * leader().seconds) return;
    standing.seconds = standing.racer->needed(sampling);
    sampling.ceiling = std::min(sampling.ceiling, kBeyondDoubt * standing.seconds);
  }

  // A `hasty` look waits for no rival that is slow to sample, and so rules none of those out.
  void compare(double look, double seconds, bool hasty) {
    Sampling sampling{seconds, ++seed_};
    for (Standing& standing : field_) {
      if (standing.foreseen > 0 && &standing != &leader()) {
        sampling.ceiling = std::min(sampling.ceiling, kBeyondDoubt * standing.foreseen);
        if (takes_over_unsampled(standing)) return;
      }
      standing.seconds = -1;
    }
    const std::shared_ptr<Racer> former = leader().racer;
    estimate(leader(), sampling);
    sampling.strict = hasty;
    const double due = std::max(look, leader().seconds / 3);
    // Those whose time is foreseen come last in the list, and may spare sampling the others.
    for (auto rival = field_.rbegin(); rival + 1 != field_.rend(); ++rival) {
      if ((!hasty || rival->look <= due) && leader().seconds > look / 2) estimate(*rival, sampling);
    }
    for (Standing& rival : field_) {
      if (rival.seconds >= 0 && kMargin * rival.seconds < leader().seconds)
        std::swap(rival, leader());
    }
    // A leader that is not done well after its time gets another look.
    const double overdue = std::max(spent() + (2 * leader().seconds), 2 * look);
    for (Standing& standing : field_) {
      if (standing.seconds >= 0 || standing.look <= look) standing.look = overdue;
    }
    const auto is_out = [&](const Standing& rival) {
      return rival.seconds > kBeyondDoubt * leader().seconds &&
             (rival.foreseen > 0 || !hasty || rival.racer == former);
    };
    field_.erase(std::remove_if(field_.begin() + 1, field_.end(), is_out), field_.end());
  }

  const Racers& racers_;
  const RaceRules& rules_;
  double last_look_;
  std::uint64_t seed_ = 0;
  std::vector<Standing> field_;  // those still in the race, the leader first
};

}  // namespace

std::shared_ptr<Racer> race(const Racers& racers, const RaceRules& rules) {
  check_seconds(rules.seconds);
  check_seconds(rules.patience);
  check_seconds(rules.time_limit);
  return Race(racers, rules).run();
}

}  // namespace polarspectrum
