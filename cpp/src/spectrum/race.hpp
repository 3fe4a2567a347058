#pragma once

#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "run/job.hpp"

namespace polarspectrum {

struct Entrant {
  std::string route;
  double first_look = 0;     // it is not looked at before the count has taken this many seconds
  bool is_modelled = false;  // its time can be told without sampling
};

// When to look at a rival that would take about this long.
double first_look_at(double seconds);

// Works on the first entrant. If that goes on for long, estimates the time of each, for a share of
// the time at stake, and changes to one that looks clearly quicker. Returns the one that leads
// when it is done or nothing is left to decide.
std::pair<std::unique_ptr<Job>, JobState> race(
    std::vector<Entrant> entrants, int threads,
    const std::function<std::unique_ptr<Job>(const std::string& route)>& make_job);

}  // namespace polarspectrum
