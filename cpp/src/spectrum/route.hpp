#pragma once

// A route names one of the jobs whose result is a code's spectrum.
//
// The tree search runs on the code ("direct"), on its dual ("dual"), or on the code without its
// late checks ("orbits"), and each of these also with "-reversed" index bits. A count by
// information sets has its whole scheme as its route, and "sets" asks for a new scheme.

#include <cstdint>
#include <memory>
#include <string>

#include "polarspectrum/form.hpp"
#include "run/job.hpp"
#include "tree/search/plan.hpp"

namespace polarspectrum {

struct RouteOptions {
  TreeOptions tree;                       // its `simd` also serves the information sets
  std::int64_t memory_limit = INT64_MAX;  // bytes for one thread's tables of a new scheme
  WordSink words;  // if given, the job lists words instead: "direct", or by information sets
};

// Throws std::invalid_argument.
std::unique_ptr<Job> spectrum_job(const Form& form, int w_end, const std::string& route,
                                  const RouteOptions& options = {});

// The MacWilliams identity needs every position to count once.
bool has_dual_route(const Form& form);

}  // namespace polarspectrum
