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

// A smooth guess of the list loss: a power of the sum of the free bits' risks.
struct RiskPrior {
  std::vector<double> risks;
  double power = 1;
  double weight = 0;  // from 0 to 1
};

// The list loss of sets near that of a sample. Swaps that are chosen on the sample alone rescue
// just its frames, and take in any bit that happens to be good in them. So it is drawn towards
// the prior, which is scaled to agree with it at the sample's own set.
class ListLoss {
 public:
  // Throws std::invalid_argument.
  ListLoss(const HardFrames& frames, RiskPrior prior, const Roles& roles);

  [[nodiscard]] double of(const Roles& roles) const;
  // For each bit, about the loss if that alone changed between free and frozen.
  [[nodiscard]] std::vector<double> flipped(const Roles& roles) const;

 private:
  [[nodiscard]] double risk(const Roles& roles) const;
  [[nodiscard]] double blended(double sampled, double risk) const;

  const HardFrames& frames_;
  RiskPrior prior_;
  double own_loss_ = 0;
  double own_risk_ = 0;
};

// Swaps free and frozen bits for as long as that lowers the sum of both losses, but no more than
// `most_swaps` times, since the frames say little of codes far from their own. Each swap tries
// the best `flips` of each kind. Returns how often.
int improve_roles(const ListLoss& list, const WordCosts& costs, int most_swaps, int flips,
                  Roles& roles);

}  // namespace polarspectrum
