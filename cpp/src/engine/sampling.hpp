#pragma once

#include <cstdint>
#include <vector>

#include "engine/part.hpp"
#include "engine/plan.hpp"

namespace polarspectrum {

// Estimates the seconds that these parts take on one thread, by sampling for about `seconds`.
// Answers infinity as soon as the estimate passes `ceiling`.
double sample_seconds(const Plan& plan, const std::vector<Part>& parts, double seconds,
                      std::uint64_t seed, double ceiling);

}  // namespace polarspectrum
