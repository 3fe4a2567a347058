#pragma once

// Subcodes that a group keeps. Here a check on a code is a vector over its reduced basis: the sum
// of a word's bits at the pivots that it names.

#include <optional>
#include <vector>

#include "code/elimination.hpp"
#include "group/permutation.hpp"

namespace polarspectrum {

// A subcode has at most 2^16 cosets, since each is visited.
constexpr int kMostCodimension = 16;

// The span of the images of one check, unless that is too large. The group keeps its kernel.
std::optional<Reduced> spun_checks(const Reduced& code, const Permutations& group,
                                   const Limb* check);

// Checks whose spun spans are small and contain none of the others, the largest span first.
BitMatrix small_span_checks(const Reduced& code, const Permutations& group);

}  // namespace polarspectrum
