#pragma once

#include <vector>

#include "decode/random.hpp"
#include "polarspectrum/bits.hpp"

namespace polarspectrum {

// A bit of u that one dynamic frozen bit may sum, and what it costs to do so.
struct Source {
  int bit;
  double cost;
};

// Whether a word u stays in the code, where `bit` is frozen to the sum of `terms`.
bool meets(const Limb* u, int bit, const Limb* terms);

int term_count(const Limb* terms, int bit);

// Each of `words` is one linear equation on the terms of `bit`, and has its cost if it is met.
// This changes `terms` at the `sources` so that the total is low, and never higher. To find the
// least is as hard as decoding, so it searches so many random `subspaces`, each of them whole.
// It leaves at most `most` terms, if there were no more.
void improve_terms(const BitMatrix& words, const std::vector<double>& costs, int bit,
                   std::vector<Source> sources, int subspaces, int most, RandomStream& random,
                   Limb* terms);

}  // namespace polarspectrum
