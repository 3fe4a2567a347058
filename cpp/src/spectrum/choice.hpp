#pragma once

// The choice of a route. It looks at the clock, so it can differ between runs. The counts cannot.

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "spectrum/route.hpp"

namespace polarspectrum {

// The counter: the tree search, information sets, or whichever looks quicker.
enum class Method : std::uint8_t { kAuto, kTree, kSets };

struct Request {
  double seconds = 0;  // to count for, roughly
  int threads = 1;
  Method method = Method::kAuto;
  RouteOptions options;
  // For a count that will be dropped if it takes this long: no time is spent on choosing after it.
  double patience = std::numeric_limits<double>::infinity();
  // For a count that will be begun again if it finds a nonzero word below w_end: it then stops.
  bool stops_at_lighter = false;
  // The route and the work of a count of this code up to a higher weight, to go on from if it can.
  std::optional<std::pair<std::string, JobState>> earlier;
  // What is left to the whole run. A short one makes for a quick and rougher choice.
  double time_limit = std::numeric_limits<double>::infinity();
};

// Picks the route that looks quickest, and counts on it. The choice takes a small share of a count,
// and for a long one up to about half a second.
std::pair<std::unique_ptr<Job>, JobState> begin_spectrum(const Form& form, int w_end,
                                                         Request request);

// How long the tree goes on before information sets, which would take this long, are looked at.
// `lateness` is near 0 for a polar code and 1 for a random one.
double first_turn(double sets_seconds, double lateness);

// A step of the tree that is well within the time that information sets would take, so that the
// tree cannot lose much by going first.
Work step_work_beside(double sets_seconds);

}  // namespace polarspectrum
