#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "run/job.hpp"

namespace polarspectrum {

struct Entrant {
  std::string route;
  double look = 0;      // it is looked at once the count has taken this many seconds
  double foreseen = 0;  // its seconds, roughly, if they can be told without making or sampling it
  std::optional<JobState> begun = std::nullopt;
};

struct RaceRules {
  double seconds = 0;  // to go on for, if the race is over sooner
  int threads = 1;
  double patience = std::numeric_limits<double>::infinity();  // after which to stop undecided
  // Whether to stop at once, undecided. If given, it is asked at growing intervals.
  std::function<bool(const Job& job, const Counts& counts)> has_found;
  // Of the whole run. The race takes a small share of it, and is decided all the same.
  double time_limit = std::numeric_limits<double>::infinity();
};

// Gives null for an entrant, other than the first, that turns out not to apply.
using MakeJob = std::function<std::unique_ptr<Job>(const std::string& route)>;

// Works on the first entrant. If that goes on for long, estimates the time of each, for a share of
// the time at stake, and changes to one that looks clearly quicker. Returns the one that leads.
std::pair<std::unique_ptr<Job>, JobState> race(std::vector<Entrant> entrants,
                                               const RaceRules& rules, const MakeJob& make_job);

}  // namespace polarspectrum
