#pragma once

// A route names one of the jobs whose result is a code's spectrum. The tree search runs on the code
// or on its dual, with the index bits as given or reversed.

#include <memory>
#include <string>

#include "polarspectrum/form.hpp"
#include "run/job.hpp"
#include "tree/search/plan.hpp"

namespace polarspectrum {

// "direct", "dual", "direct-reversed" or "dual-reversed". Throws std::invalid_argument.
std::unique_ptr<Job> spectrum_job(const Form& form, int w_end, const std::string& route,
                                  const TreeOptions& options = {});

// The MacWilliams identity needs every position to count once.
bool has_dual_route(const Form& form);

// Picks the route that looks quickest, and counts on it for about `seconds`. Telling a code from
// its dual can take a quarter of a second.
std::pair<std::unique_ptr<Job>, JobState> begin_spectrum(const Form& form, int w_end,
                                                         double seconds, int threads);

}  // namespace polarspectrum
