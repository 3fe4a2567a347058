#pragma once

#include <cstdint>
#include <vector>

#include "design/light_words.hpp"

namespace polarspectrum {

struct FrozenProblem {
  std::vector<int> copies;
  std::vector<int> info_set;
  BitMatrix terms;            // row j: the information bits that frozen bit j sums at first
  BitMatrix allowed;          // row j: the bits that may join or leave those
  std::vector<double> costs;  // of a word of each weight, falling; heavier words are not listed
  bool keeps_terms = false;   // whether to prefer the given terms to no terms
  ListingLimits limits;
  int rounds = 0;
  int subspaces = 1;  // of each round
  std::uint64_t seed = 0;
};

struct SolvedTerms {
  BitMatrix terms;
  int w_end = 0;  // up to which words were listed
  int words = 0;  // of those, how many are left and begin before a frozen bit
};

// Each round sets a frozen bit free, lists the light words of that larger code, and solves for the
// terms that remove the most. The list is whole, so no word appears unseen, and the cost never
// rises. Throws std::invalid_argument.
SolvedTerms solve_terms(const FrozenProblem& problem);

}  // namespace polarspectrum
