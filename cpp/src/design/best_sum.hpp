#pragma once

#include <vector>

#include "design/random.hpp"
#include "polarspectrum/bits.hpp"

namespace polarspectrum {

// Each of some words stays in the code or not, and a change of one frozen bit's sum toggles that
// for those with a one in its direction. So each word is a linear equation, with a cost.
struct Equations {
  std::vector<double> costs;  // of each word if it stays, the dearest first
  std::vector<Limb> stays;
  BitMatrix directions;
};

// Adds directions to `stays` so that it costs little, and never more. Finding the least is as hard
// as decoding, so this meets the dearest equations by elimination, and then searches subspaces
// whole by the Walsh-Hadamard transform. Elimination looks at the first `pivot_words` only.
void lower_cost(Equations& equations, int pivot_words, RandomStream& random);

}  // namespace polarspectrum
