#pragma once

#include <vector>

#include "group/verifier.hpp"

namespace polarspectrum {

// Tries the symmetries that algebraic codes have in their usual orders of columns, and returns
// generators of those that keep all of `codes`. `order` has each sent position once.
Permutations find_symmetries(const std::vector<Verifier>& codes, const std::vector<int>& order,
                             int mother_length);

}  // namespace polarspectrum
