#pragma once

// The one race between ways to do the same work: for counts, for words, and for counts by row.

#include <cstdint>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "run/job.hpp"
#include "spectrum/route.hpp"

namespace polarspectrum {

// Its figures are rough, in modelled work, and known without making its job.
struct Entrant {
  Route route;
  // Of making its job. That waits until it is a small share of what the leader has taken and needs.
  double preparation = 0;
  double foreseen = 0;  // all its work, if a formula gives that
  double look = 0;      // the leader may take this long before it is looked at
};

// How a racer's turn ended. One that is paused cannot go on until the race is decided.
enum class Turn : std::uint8_t { kGoesOn, kPaused, kEndsRace };

// An entrant at work. It makes its job when it first needs it, and `forecast` may then throw
// NotApplicable. The first racer must apply.
class Racer {
 public:
  using MakeJob = std::function<std::shared_ptr<Job>()>;

  Racer(Entrant entered, MakeJob make_job)
      : entrant(std::move(entered)), make_job_(std::move(make_job)) {}
  virtual ~Racer() = default;

  const std::shared_ptr<Job>& job() { return job_ ? job_ : job_ = make_job_(); }

  // Of all that it had to do when it entered. Unlike what remains, that is the same on any threads.
  virtual Forecast forecast(const Sampling& sampling) = 0;
  // Goes on for this much work or this long, whichever ends first.
  virtual Turn advance(double work, double seconds) = 0;

  Entrant entrant;

 private:
  MakeJob make_job_;
  std::shared_ptr<Job> job_;
};

using Racers = std::vector<std::shared_ptr<Racer>>;

// Only `patience` and a short `time_limit` let the clock bear on who wins.
struct RaceRules {
  double seconds = 0;          // to go on for, if the race is over sooner
  double patience = kEndless;  // the seconds after which to stop undecided
  // Of the whole run. The race takes a small share of it, and is decided all the same.
  double time_limit = kEndless;
  double last_look = 1e9;     // the work after which the leader keeps the lead
  bool trusts_models = true;  // whether a rival that is foreseen to be quick may go unsampled
};

// Works on the first racer. If that goes on for long, estimates the work of each, for a share of
// the work at stake, and changes to one that looks clearly quicker. Returns the one that leads.
std::shared_ptr<Racer> race(const Racers& racers, const RaceRules& rules);

}  // namespace polarspectrum
