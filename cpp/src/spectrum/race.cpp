#include "spectrum/race.hpp"

#include <algorithm>

#include "run/stopwatch.hpp"

namespace polarspectrum {
namespace {

constexpr double kLastLook = 0.2;
constexpr double kWorthSampling = 3e-3;
constexpr double kMargin = 1.2;
constexpr double kBeyondDoubt = 30;  // hardly an estimate is wrong by this factor

struct Runner : Entrant {
  std::unique_ptr<Job> job;
  JobState state;
  double seconds = -1;  // to go, by the latest estimate
};

class Race {
 public:
  Race(std::vector<Entrant> entrants, const RaceRules& rules, const MakeJob& make_job)
      : rules_(rules), make_job_(make_job), last_look_(std::min(kLastLook, rules.time_limit / 16)) {
    for (Entrant& entrant : entrants) runners_.push_back({std::move(entrant), nullptr, {}});
    for (Runner& runner : runners_) runner.look = std::min(runner.look, last_look_);
    enter(leader());
    if (!leader().job)
      throw std::invalid_argument("route " + in_quotes(leader().route) + " does not apply");
  }

  Runner& run() {
    constexpr double kHighStakes = 0.4;
    while (next_look() <= 1.25 * last_look_) {
      const double look = next_look();
      if (!work_until(std::min(look, rules_.patience)) || look > rules_.patience) return leader();
      if (!has_rival_by(look)) continue;
      compare(look, look / 10, true);
      if (clock_.seconds() + (leader().seconds / kBeyondDoubt) > rules_.patience) return leader();
      if (leader().seconds > kHighStakes && runners_.size() > 1) {
        compare(look, std::min(leader().seconds / 100, last_look_ / 4), false);
      }
    }
    work_until(rules_.seconds);
    return leader();
  }

 private:
  Runner& leader() { return runners_[0]; }

  [[nodiscard]] double next_look() const {
    double look = std::numeric_limits<double>::infinity();
    for (std::size_t k = 1; k < runners_.size(); ++k) look = std::min(look, runners_[k].look);
    return look;
  }

  void enter(Runner& runner) {
    if (runner.job) return;
    runner.job = make_job_(runner.route);
    if (runner.job) runner.state = std::move(runner.begun).value_or(runner.job->start());
  }

  bool has_rival_by(double look) {
    const auto must_sample = [&](const Runner& runner) {
      return runner.look <= look && runner.foreseen == 0;
    };
    for (Runner& runner : runners_) {
      if (must_sample(runner)) enter(runner);
    }
    drop([&](const Runner& runner) { return must_sample(runner) && !runner.job; });
    return next_look() <= look;
  }

  template <class Test>
  void drop(Test is_out) {
    runners_.erase(std::remove_if(runners_.begin() + 1, runners_.end(), is_out), runners_.end());
  }

  // False if there is no need to go on.
  bool work_until(double seconds) {
    Job& job = *leader().job;
    JobState& state = leader().state;
    IsEnough has_found;
    if (rules_.has_found)
      has_found = [&](const Counts& counts) { return rules_.has_found(job, counts); };
    job.advance(state, std::max(seconds - clock_.seconds(), 0.0), rules_.threads, has_found);
    return !state.parts.empty() && !(has_found && has_found(state.counts));
  }

  [[nodiscard]] bool is_too_quick_to_sample(const Runner& runner) const {
    return runner.foreseen <= std::max(kWorthSampling, 1.5 * clock_.seconds());
  }

  // Making and timing a runner is spared while it is foreseen to be far behind.
  void estimate(Runner& runner, Sampling& sampling) {
    runner.seconds = runner.foreseen;
    if (!runner.job && runner.foreseen > 2 * leader().seconds) return;
    enter(runner);
    runner.seconds = runner.job ? runner.job->remaining_seconds(runner.state.parts, sampling)
                                : std::numeric_limits<double>::infinity();
    sampling.ceiling = std::min(sampling.ceiling, kBeyondDoubt * runner.seconds);
  }

  // A `hasty` look waits for no rival that is slow to sample, and so rules none of those out.
  void compare(double look, double seconds, bool hasty) {
    Sampling sampling{seconds, ++seed_};
    for (Runner& runner : runners_) {
      runner.seconds = -1;
      if (runner.foreseen == 0 || &runner == &leader()) continue;
      sampling.ceiling = std::min(sampling.ceiling, kBeyondDoubt * runner.foreseen);
      if (!is_too_quick_to_sample(runner)) continue;
      // The leader has had its chance, and sampling it would cost about as much as this one.
      enter(runner);
      runner.foreseen = runner.job->remaining_seconds(runner.state.parts, {});
      if (!is_too_quick_to_sample(runner)) continue;
      std::swap(leader(), runner);
      leader().seconds = leader().foreseen;
      drop([](const Runner& /*other*/) { return true; });
      return;
    }
    const Job* former = leader().job.get();
    estimate(leader(), sampling);
    sampling.strict = hasty;
    const double due = std::max(look, leader().seconds / 3);
    // Those whose time is foreseen come last in the list, and may spare sampling the others.
    for (auto runner = runners_.rbegin(); runner + 1 != runners_.rend(); ++runner) {
      if ((!hasty || runner->look <= due) && leader().seconds > look / 2)
        estimate(*runner, sampling);
    }
    for (Runner& runner : runners_) {
      if (runner.job && runner.seconds >= 0 && kMargin * runner.seconds < leader().seconds) {
        std::swap(runner, leader());
      }
    }
    // A leader that is not done well after its time gets another look.
    const double overdue = std::max(clock_.seconds() + (2 * leader().seconds), 2 * look);
    for (Runner& runner : runners_) {
      if (runner.seconds >= 0 || runner.look <= look) runner.look = overdue;
    }
    drop([&](const Runner& runner) {
      return runner.seconds > kBeyondDoubt * leader().seconds &&
             (runner.foreseen > 0 || !hasty || runner.job.get() == former);
    });
  }

  const RaceRules& rules_;
  const MakeJob& make_job_;
  double last_look_;  // every entrant has had a first look by then
  Stopwatch clock_;
  std::uint64_t seed_ = 0;
  std::vector<Runner> runners_;  // the leader first
};

}  // namespace

std::pair<std::unique_ptr<Job>, JobState> race(std::vector<Entrant> entrants,
                                               const RaceRules& rules, const MakeJob& make_job) {
  Race race(std::move(entrants), rules, make_job);
  Runner& winner = race.run();
  return {std::move(winner.job), std::move(winner.state)};
}

}  // namespace polarspectrum
