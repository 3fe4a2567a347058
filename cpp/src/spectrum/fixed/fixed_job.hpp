#pragma once

#include <memory>

#include "spectrum/route.hpp"

namespace polarspectrum {

// Counts only the words with ones at a few positions, and each for its share of those that the
// code's symmetries map to it. The route's method says which counter finds them.
std::unique_ptr<Job> fixed_job(const Route& route, const Form& form, int w_end,
                               const RouteOptions& options);

}  // namespace polarspectrum
