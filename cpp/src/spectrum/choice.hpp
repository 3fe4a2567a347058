#pragma once

// The choice of a route. It looks at the clock, so it can differ between runs. The counts cannot.

#include <cstdint>
#include <memory>
#include <utility>

#include "spectrum/route.hpp"

namespace polarspectrum {

// The counter: the tree search, information sets, or whichever looks quicker.
enum class Method : std::uint8_t { kAuto, kTree, kSets };

// Picks the route that looks quickest, and counts on it for about `seconds`. The choice takes a
// small share of a count, and for a long one up to about half a second.
std::pair<std::unique_ptr<Job>, JobState> begin_spectrum(const Form& form, int w_end,
                                                         double seconds, int threads,
                                                         Method method = Method::kAuto,
                                                         RouteOptions options = {});

// Keeps the tree's steps well within the time that information sets would take, so that it cannot
// lose much by going first. Returns about that time.
double make_way_for_sets(const Form& form, int w_end, TreeOptions& options);

}  // namespace polarspectrum
