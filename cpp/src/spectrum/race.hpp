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
  double handicap = 1;  // its forecasts are known to be too low by this factor
};

// How a racer's turn ended. One that is paused cannot go on until the race is decided.
enum class Turn : std::uint8_t { kGoesOn, kPaused, kEndsRace };

// An entrant at work. It makes its job when it first needs it, and `forecast` may then throw
// NotApplicable. The first racer must apply.
class Racer {
 public:
  using MakeJob = std::function<std::shared_ptr<Job>(const Route&)>;

  Racer(Entrant entered, MakeJob make_job)
      : entrant(std::move(entered)), make_job_(std::move(make_job)) {}
  virtual ~Racer() = default;

  const std::shared_ptr<Job>& job() { return job_ ? job_ : job_ = make_job_(entrant.route); }

  // Of all that it had to do when it entered. Unlike what remains, that is the same on any threads.
  virtual Forecast forecast(const Sampling& sampling) = 0;
  // Goes on for this much work or this long, whichever ends first.
  virtual Turn advance(double work, double seconds) = 0;

  Entrant entrant;

 protected:
  std::shared_ptr<Job> job_;

 private:
  MakeJob make_job_;
};

using Racers = std::vector<std::shared_ptr<Racer>>;

// Only `patience` and a short `time_limit` let the clock bear on who wins.
struct RaceRules {
  double seconds = 0;          // to go on for, if the race is over sooner
  double patience = kEndless;  // the seconds after which to stop undecided
  // Of the whole run. The race takes a small share of it, and is decided all the same.
  double time_limit = kEndless;
  double last_look = 2.6e8;   // the work by which every entrant has had its chance of a look
  bool trusts_models = true;  // whether a rival whose work is foreseen may lead unsampled
};

// Works on the first racer. If that goes on for long, forecasts the work of each, for a share of
// the work at stake, and changes to one that looks clearly quicker.
class Race {
 public:
  Race(const Racers& racers, const RaceRules& rules);

  // Returns the one that leads at the last look, or the one that finishes if `seconds` is endless.
  std::shared_ptr<Racer> run();
  // For a caller that goes on with the leader itself, so that one that overruns its forecast still
  // loses the lead. `work` is what the leader has done since it was returned, or in all if by
  // `run`.
  std::shared_ptr<Racer> look_again(double work);

 private:
  struct Standing {
    std::shared_ptr<Racer> racer;
    Forecast forecast{0, true};
    double sampled = -1;  // for that forecast, if it has one
    double ceiling = 0;
    double worked = 0;

    [[nodiscard]] double needed() const;
    [[nodiscard]] double due() const;
  };

  Standing& leader() { return field_[0]; }
  double stake();
  double first_turn();
  double next_turn();
  void look_after(double turn);
  [[nodiscard]] double ceiling() const;
  bool is_in_doubt(const Standing& rival);
  bool compare(double work);
  bool sample(Standing& standing, double work);

  RaceRules rules_;
  std::vector<Standing> field_;   // those still in the race, the leader first
  double spent_ = 0;              // with the turns as they were asked for, which no threads change
  double later_look_ = kEndless;  // in the terms of `look_again`
  std::uint64_t seed_ = 0;
};

}  // namespace polarspectrum
