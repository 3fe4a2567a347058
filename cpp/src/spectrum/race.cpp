#include "spectrum/race.hpp"

#include <algorithm>
#include <limits>

#include "run/stopwatch.hpp"

namespace polarspectrum {
namespace {

constexpr double kLastLook = 0.2;
constexpr double kLeastSampling = 1e-3;  // sampling takes about this long whatever it is given
constexpr double kMargin = 1.5;
constexpr double kBeyondDoubt = 40;  // no estimate is wrong by this factor

struct Runner : Entrant {
  std::unique_ptr<Job> job;
  JobState state;
  double seconds = 0;  // to go, by the latest estimate
};

class Race {
 public:
  using MakeJob = std::function<std::unique_ptr<Job>(const std::string&)>;

  Race(std::vector<Entrant> entrants, int threads, const MakeJob& make_job)
      : threads_(threads), make_job_(make_job) {
    for (Entrant& entrant : entrants) runners_.push_back({std::move(entrant), nullptr, {}});
    enter(leader());
  }

  Runner& run() {
    double look = 0;
    for (int round = 0; runners_.size() > 1 && look < kLastLook; ++round) {
      double next = kLastLook;
      for (std::size_t k = 1; k < runners_.size(); ++k) {
        next = std::min(next, std::max(runners_[k].first_look, 4 * look));
      }
      look = next;
      // A short turn would decide nothing for a leader that has far longer to go.
      if (leader().seconds < kBeyondDoubt * look) {
        leader().job->advance(leader().state, std::max(look - clock_.seconds(), 0.0), threads_);
      }
      if (leader().state.parts.empty()) break;
      compare(look, round);
    }
    return leader();
  }

 private:
  Runner& leader() { return runners_[0]; }

  void enter(Runner& runner) {
    if (runner.job) return;
    runner.job = make_job_(runner.route);
    runner.state = runner.job->start();
  }

  void compare(double look, int round) {
    Sampling sampling{look / 8, static_cast<std::uint64_t>(round)};
    const auto estimate = [&](Runner& runner) {
      enter(runner);
      runner.seconds = runner.job->remaining_seconds(runner.state.parts, sampling);
      sampling.ceiling = std::min(sampling.ceiling, kBeyondDoubt * runner.seconds);
    };
    const auto is_due = [&](const Runner& runner) { return runner.first_look <= look; };
    for (Runner& runner : runners_) {
      if (runner.is_modelled && is_due(runner)) estimate(runner);
    }
    if (!leader().is_modelled) {
      // Below this there is no telling the tree's time, and it has had its chance.
      if (sampling.ceiling < kBeyondDoubt * 3 * kLeastSampling) return keep_modelled();
      estimate(leader());
    }
    if (leader().seconds < look) return;
    for (std::size_t k = 1; k < runners_.size(); ++k) {
      // A rival that cannot be sampled in time is not worth waiting for, unless much is at stake.
      sampling.strict = sampling.ceiling < 2000 * kBeyondDoubt * sampling.seconds;
      if (!runners_[k].is_modelled && is_due(runners_[k])) estimate(runners_[k]);
    }
    for (Runner& runner : runners_) {
      if (runner.job && kMargin * runner.seconds < leader().seconds) std::swap(runner, leader());
    }
    const double lost = kBeyondDoubt * leader().seconds;
    const auto is_out = [&](const Runner& runner) {
      return runner.seconds > lost && (runner.is_modelled || !sampling.strict);
    };
    runners_.erase(std::remove_if(runners_.begin() + 1, runners_.end(), is_out), runners_.end());
  }

  void keep_modelled() {
    std::swap(leader(), *std::find_if(runners_.begin(), runners_.end(),
                                      [](const Runner& runner) { return runner.is_modelled; }));
    runners_.resize(1);
  }

  int threads_;
  const MakeJob& make_job_;
  Stopwatch clock_;
  std::vector<Runner> runners_;  // the leader first
};

}  // namespace

double first_look_at(double seconds) {
  // While it is too short to pay for sampling, the leader gets a larger share of it.
  return std::min({seconds / 3, std::max(kLeastSampling, seconds / 12), kLastLook});
}

std::pair<std::unique_ptr<Job>, JobState> race(std::vector<Entrant> entrants, int threads,
                                               const Race::MakeJob& make_job) {
  Race race(std::move(entrants), threads, make_job);
  Runner& winner = race.run();
  return {std::move(winner.job), std::move(winner.state)};
}

}  // namespace polarspectrum
