#pragma once

#include <memory>

#include "spectrum/route.hpp"

namespace polarspectrum {

// The words that are not in `options.outside`, from a route that knows of no subcode.
std::unique_ptr<Job> outside_job(const Route& route, const Form& form, int w_end,
                                 RouteOptions options);

}  // namespace polarspectrum
