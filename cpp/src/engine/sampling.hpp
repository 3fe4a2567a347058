#pragma once

#include <cstdint>
#include <vector>

#include "engine/part.hpp"
#include "engine/plan.hpp"

namespace polarspectrum {

struct Sampling {
  double seconds = 0;  // to sample for, roughly
  std::uint64_t seed = 0;
  double ceiling = 1e12;  // an estimate past this is given as infinite, at once
  bool strict = false;    // so is one that takes much longer than `seconds` to make
};

// Estimates the seconds that these parts take on one thread.
double sample_seconds(const Plan& plan, const std::vector<Part>& parts, const Sampling& sampling);

}  // namespace polarspectrum
