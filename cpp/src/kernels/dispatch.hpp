#pragma once

#include <string>
#include <vector>

#include "kernels/kernels.hpp"

namespace polarspectrum {

// The instruction sets that this machine can run, best first.
std::vector<std::string> simd_levels();

// The empty name picks the best. Throws std::invalid_argument.
const Kernels& kernels_named(const std::string& name);

}  // namespace polarspectrum
