#include "spectrum/race.hpp"

#include <algorithm>

#include "run/stopwatch.hpp"

namespace polarspectrum {
namespace {

constexpr double kLastLook = 0.2;
constexpr double kLeastSampling = 1e-3;  // sampling takes about this long whatever it is given
constexpr double kMargin = 1.4;
constexpr double kBeyondDoubt = 30;  // hardly an estimate is wrong by this factor

struct Runner : Entrant {
  std::unique_ptr<Job> job;
  double seconds = -1;  // to go, by the latest estimate
};

class Race {
 public:
  Race(std::vector<Entrant> entrants, const RaceRules& rules, const MakeJob& make_job)
      : rules_(rules), make_job_(make_job) {
    for (Entrant& entrant : entrants) runners_.push_back({std::move(entrant), nullptr});
    enter(leader());
  }

  Runner& run() {
    constexpr double kHighStakes = 0.4;
    constexpr double kLongestSampling = 0.05;
    for (double look = next_look(); look <= kLastLook; look = next_look()) {
      if (!work_until(std::min(look, rules_.patience)) || look > rules_.patience) return leader();
      compare(look, look / 10, true);
      if (clock_.seconds() + (leader().seconds / kBeyondDoubt) > rules_.patience) return leader();
      if (leader().seconds > kHighStakes && runners_.size() > 1) {
        compare(look, std::min(leader().seconds / 100, kLongestSampling), false);
      }
    }
    work_until(rules_.seconds);
    return leader();
  }

 private:
  Runner& leader() { return runners_[0]; }

  [[nodiscard]] double next_look() const {
    double look = 2 * kLastLook;
    for (std::size_t k = 1; k < runners_.size(); ++k) look = std::min(look, runners_[k].look);
    return look;
  }

  void enter(Runner& runner) {
    if (!runner.job) runner.job = make_job_(runner.route);
    if (!runner.state) runner.state = runner.job->start();
  }

  // False if there is no need to go on.
  bool work_until(double seconds) {
    constexpr double kFirstTurn = 2e-4;
    JobState& state = *leader().state;
    const double start = clock_.seconds();
    do {
      const double now = clock_.seconds();
      double turn = std::max(seconds - now, 0.0);
      if (rules_.has_found) turn = std::min(turn, std::max(kFirstTurn, (now - start) / 2));
      leader().job->advance(state, turn, rules_.threads);
      if (rules_.has_found && rules_.has_found(*leader().job, state.counts)) return false;
    } while (!state.parts.empty() && clock_.seconds() < seconds);
    return !state.parts.empty();
  }

  // A `hasty` look waits for no rival that is slow to sample, and so rules none of those out.
  void compare(double look, double seconds, bool hasty) {
    Sampling sampling{seconds, ++seed_};
    const Job* former = leader().job.get();
    const auto estimate = [&](Runner& runner) {
      enter(runner);
      runner.seconds = runner.job->remaining_seconds(runner.state->parts, sampling);
      sampling.ceiling = std::min(sampling.ceiling, kBeyondDoubt * runner.seconds);
    };
    const auto is_due = [&](const Runner& runner, double by) { return !hasty || runner.look <= by; };
    for (Runner& runner : runners_) runner.seconds = -1;
    for (Runner& runner : runners_) {
      if (!runner.is_modelled || !is_due(runner, look)) continue;
      estimate(runner);
      if (runner.seconds > 3 * kLeastSampling) continue;
      // Sampling the others would cost about as much, and the leader has had its chance.
      std::swap(leader(), runner);
      runners_.erase(runners_.begin() + 1, runners_.end());
      return;
    }
    if (leader().seconds < 0) estimate(leader());
    sampling.strict = hasty;
    for (Runner& runner : runners_) {
      if (runner.seconds >= 0 || leader().seconds < look / 2) continue;
      if (is_due(runner, std::max(look, leader().seconds / 3))) estimate(runner);
    }
    for (Runner& runner : runners_) {
      if (runner.seconds >= 0 && kMargin * runner.seconds < leader().seconds) {
        std::swap(runner, leader());
      }
    }
    // A leader that is not done well after its time gets another look.
    const double overdue = std::max(clock_.seconds() + (2 * leader().seconds), 2 * look);
    for (Runner& runner : runners_) {
      if (runner.seconds >= 0 || runner.look <= look) runner.look = overdue;
    }
    const auto is_out = [&](const Runner& runner) {
      return runner.seconds > kBeyondDoubt * leader().seconds &&
             (runner.is_modelled || !hasty || runner.job.get() == former);
    };
    runners_.erase(std::remove_if(runners_.begin() + 1, runners_.end(), is_out), runners_.end());
  }

  const RaceRules& rules_;
  const MakeJob& make_job_;
  Stopwatch clock_;
  std::uint64_t seed_ = 0;
  std::vector<Runner> runners_;  // the leader first
};

}  // namespace

// While it is too short to pay for sampling, the leader gets a larger share of it.
double look_at(double seconds) {
  return std::min({seconds / 4, std::max(kLeastSampling, seconds / 16), kLastLook});
}

std::pair<std::unique_ptr<Job>, JobState> race(std::vector<Entrant> entrants,
                                               const RaceRules& rules, const MakeJob& make_job) {
  Race race(std::move(entrants), rules, make_job);
  Runner& winner = race.run();
  return {std::move(winner.job), std::move(*winner.state)};
}

}  // namespace polarspectrum
