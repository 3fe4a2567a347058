#pragma once

#include <cstdint>
#include <vector>

#include "design/hard_frames.hpp"

namespace polarspectrum {

// Of the words that one row leads: their cost, and the cost and number of the lightest, which
// dynamic frozen bits may remove.
struct RowCost {
  double all = 0;
  double light = 0;
  double light_words = 0;
};

// The errors that words cause, in the mean over all dynamic frozen bits. A row leads 2^k words,
// where k bits after it are free.
struct WordCosts {
  std::vector<RowCost> log_means;  // for each row, the logarithms for one of those words
  double removed_words = 0;        // how many light words those bits are expected to remove
};

// Throws std::invalid_argument.
double word_loss(const WordCosts& costs, const Roles& roles);

// Swaps free and frozen bits for as long as that lowers the sum of both losses, but no more than
// `most_swaps` times, since the frames say little of codes far from their own. Each swap tries
// the best `flips` of each kind. Returns how often.
int improve_roles(const HardFrames& frames, const WordCosts& costs, int most_swaps, int flips,
                  Roles& roles);

}  // namespace polarspectrum
