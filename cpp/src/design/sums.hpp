#pragma once

#include <cstdint>
#include <vector>

#include "design/light_words.hpp"

namespace polarspectrum {

struct SumsProblem {
  std::vector<int> copies;
  std::vector<int> info_set;
  BitMatrix sums;             // row j: the information bits that frozen bit j sums at first
  BitMatrix allowed;          // row j: the bits that may join or leave that sum
  std::vector<double> costs;  // of a word of each weight, falling; heavier words are not listed
  bool keeps_terms = false;   // whether to prefer the terms of `sums` to no terms
  ListingLimits limits;
  int rounds = 0;
  std::uint64_t seed = 0;
};

struct SolvedSums {
  BitMatrix sums;
  int w_end = 0;            // up to which words were listed
  std::vector<int> counts;  // by weight, of those that are left and begin before a frozen bit
};

// Each round sets some frozen bits free, lists the light words of that larger code, and solves for
// the sums that remove the most. The list is whole, so no word appears unseen, and the cost never
// rises. Throws std::invalid_argument.
SolvedSums solve_sums(const SumsProblem& problem);

}  // namespace polarspectrum
