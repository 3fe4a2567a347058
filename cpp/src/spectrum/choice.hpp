#pragma once

// The choice of a route. It follows modelled work and fixed seeds, so it repeats.

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "spectrum/race.hpp"

namespace polarspectrum {

enum class Goal : std::uint8_t { kCounts, kWords };

// The routes that are worth a race, the likeliest first. Fits the tree's steps in `options` to it.
std::vector<Entrant> entrants_for(const Form& form, int w_end, Method method, Goal goal,
                                  RouteOptions& options);

struct Choice {
  Route route;
  std::shared_ptr<Job> job;
  double work;  // modelled, for the whole job. Infinite if it is too much to estimate
};

// The best of `entrants_for` by estimates alone, each of which samples for about `sampling_work`.
Choice likeliest_route(const Form& form, int w_end, Method method, RouteOptions options,
                       double sampling_work);

struct Request : RaceRules {
  int threads = 1;
  Method method = Method::kAuto;
  RouteOptions options;
  // For a count that will be begun again if it finds a nonzero word below w_end: it then stops.
  bool stops_at_lighter = false;
  // The route and the work of a count of this code up to a higher weight, to go on from if it can.
  std::optional<std::pair<Route, JobState>> earlier;
};

// A racer that counts, from `begun` if that is given.
class CountRacer final : public Racer {
 public:
  CountRacer(const Entrant& entered, MakeJob make_job, std::optional<JobState> begun, int threads,
             IsEnough is_enough = {})
      : Racer(entered, std::move(make_job)),
        begun_(std::move(begun)),
        threads_(threads),
        is_enough_(std::move(is_enough)) {}

  JobState& state() { return state_ ? *state_ : state_.emplace(begun()); }

  Forecast forecast(const Sampling& sampling) override {
    return job()->forecast(begun().parts, sampling);
  }
  Turn advance(double work, double seconds) override;
  // Frees the tables of one that has worked. Its job is made again from the text of its route.
  void rest();

 private:
  const JobState& begun() { return begun_ ? *begun_ : begun_.emplace(job()->start()); }

  std::optional<JobState> begun_;
  std::optional<JobState> state_;
  int threads_;
  IsEnough is_enough_;  // to end the race
};

using Begun = std::pair<std::shared_ptr<Job>, JobState>;

// Picks the route that looks quickest, and counts on it. The choice takes a small share of a count,
// and for a long one up to about half a second.
class CountRace {
 public:
  CountRace(Form form, int w_end, Request request);
  CountRace(const CountRace&) = delete;

  Begun begin();
  // The count to go on with instead, if the leader, on `route`, has come to this state with so much
  // work on its job, and loses the lead.
  std::optional<Begun> successor(const std::string& route, const JobState& state, Work work);

 private:
  Begun handed_over(const std::shared_ptr<Racer>& winner);

  Form form_;
  Racers racers_;
  Race race_;
  std::shared_ptr<CountRacer> leader_;
};

inline Begun begin_spectrum(const Form& form, int w_end, Request request) {
  return CountRace(form, w_end, std::move(request)).begin();
}

std::map<int, Counts> counts_by_first_bit(const Form& form, int w_end, int threads, Method method);

}  // namespace polarspectrum
