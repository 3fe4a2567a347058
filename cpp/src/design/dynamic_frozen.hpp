#pragma once

#include <climits>
#include <cstdint>
#include <vector>

#include "design/crc_choice.hpp"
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
  int most_terms = INT_MAX;   // of all bits together
  double price = 0;           // of a term at first; 0 stays so
  Polynomial crc;             // on the last bits of `info_set`, whose words are listed without it
  double rejected_share = 0;  // of its cost, which a word that fails the CRC still has
};

struct SolvedTerms {
  BitMatrix terms;
  int w_end = 0;  // up to which words were listed
  int words = 0;  // of those, how many are left and begin before a frozen bit
};

// Each round sets a frozen bit free, lists the light words of that larger code, and solves for the
// terms that remove the most. The list is whole, so no word appears unseen, and the cost never
// rises. But under a limit a term has a price, which rises while all are spent and falls while some
// are left, so that terms move to where they remove the most. Throws std::invalid_argument.
SolvedTerms solve_terms(const FrozenProblem& problem);

}  // namespace polarspectrum
