#pragma once

// The one race between ways to do the same work: for counts, for words, and for counts by row.

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <utility>
#include <vector>

#include "run/job.hpp"
#include "run/stopwatch.hpp"
#include "spectrum/route.hpp"

namespace polarspectrum {

struct Entrant {
  Route route;
  double look = 0;      // it is looked at once the race has taken this many seconds
  double foreseen = 0;  // its seconds, roughly, if they can be told without making or sampling it
};

// How a racer's turn ended. One that is paused cannot go on until the race is decided.
enum class Turn : std::uint8_t { kGoesOn, kPaused, kEndsRace };

// An entrant at work. It makes its job when it first needs it. The race reads no clock: all that it
// knows of time is `spent` and `needed`, so racers that count their work make it repeat.
class Racer {
 public:
  using MakeJob = std::function<std::shared_ptr<Job>()>;

  Racer(Entrant entered, MakeJob make_job)
      : entrant(std::move(entered)), make_job_(std::move(make_job)) {}
  virtual ~Racer() = default;

  const std::shared_ptr<Job>& job() { return job_ ? job_ : job_ = make_job_(); }

  // The seconds that went on making its job, on working and on sampling.
  [[nodiscard]] virtual double spent() const { return spent_; }
  // The seconds that it still needs. Infinite if it turns out not to apply.
  double needed(const Sampling& sampling) {
    return timed([&] { return estimate(sampling); });
  }
  Turn work(double seconds) {
    return timed([&] { return advance(seconds); });
  }

  Entrant entrant;

 private:
  virtual double estimate(const Sampling& sampling) = 0;
  virtual Turn advance(double seconds) = 0;

  template <class Call>
  auto timed(Call call) -> decltype(call()) {
    const Stopwatch clock;
    const auto result = call();
    spent_ += clock.seconds();
    return result;
  }

  MakeJob make_job_;
  std::shared_ptr<Job> job_;
  double spent_ = 0;
};

using Racers = std::vector<std::shared_ptr<Racer>>;

struct RaceRules {
  double seconds = 0;  // to go on for, if the race is over sooner
  double patience = std::numeric_limits<double>::infinity();  // after which to stop undecided
  // Of the whole run. The race takes a small share of it, and is decided all the same.
  double time_limit = std::numeric_limits<double>::infinity();
  double last_look = 0.2;     // every entrant has had a first look by then
  bool trusts_models = true;  // whether a rival that is foreseen to be quick may go unsampled
};

// Works on the first racer. If that goes on for long, estimates the time of each, for a share of
// the time at stake, and changes to one that looks clearly quicker. Returns the one that leads.
std::shared_ptr<Racer> race(const Racers& racers, const RaceRules& rules);

}  // namespace polarspectrum
