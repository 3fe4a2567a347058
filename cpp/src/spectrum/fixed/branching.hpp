#pragma once

#include <string>
#include <vector>

#include "group/permutation.hpp"

namespace polarspectrum {

// How a set of words is cut into pieces by a group that keeps it. Each branch in turn takes the
// words that meet one orbit of positions, and counts only those with a one at `position` of it.
// The words that meet none of these orbits are the rest.
struct Branching {
  int position = 0;    // of the one that led here; the root has none
  Permutations group;  // generators
  std::vector<Branching> branches;
  std::string scheme;  // of the information sets for the rest, once that is planned
};

// Every choice that gives the parts of a count by fixed positions their meaning.
struct FixedScheme {
  // If not empty, the code is a shortened cyclic one along these positions, and the root has only
  // the words with a one at the first.
  std::vector<int> shift;
  Branching root;

  // SHIFT and then the root, where a branching is "(GROUP@POSITION(...)@POSITION(...);SCHEME)".
  [[nodiscard]] std::string text() const;
  // Throws std::invalid_argument.
  static FixedScheme from_text(const std::string& text, int mother_length);
};

// The most ones that may be fixed. A product of so many weights fits 64 bits.
int most_fixed_ones(int w_end);

}  // namespace polarspectrum
