#pragma once

#include <string>
#include <vector>

#include "kernels/kernels.hpp"

namespace polarspectrum {

// The kernels that this machine can run, best first.
std::vector<const Kernels*> available_kernels();

// The empty name picks the best. Throws std::invalid_argument.
const Kernels& kernels_named(const std::string& name);

}  // namespace polarspectrum
