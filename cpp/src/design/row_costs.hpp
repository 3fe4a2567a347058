#pragma once

#include <vector>

namespace polarspectrum {

// The weights of a random word whose first one in u is at bit i, for each i: in floating point, and
// with near weights merged. That is quick enough to steer a search, and never given as a count.
class RowWeights {
 public:
  // It is precise for costs that fall about as exp(-tilt w). Throws std::invalid_argument.
  RowWeights(const std::vector<int>& copies, double tilt);

  // For each i, the logarithm of that word's mean cost, from that of a word of each weight. A
  // weight past the end of `log_costs` costs nothing.
  [[nodiscard]] std::vector<double> log_mean_costs(const std::vector<double>& log_costs) const;

  // The probability of a weight, times exp(-tilt weight - log_scale).
  struct Term {
    double weight;
    double mass;
  };
  struct Distribution {
    double log_scale = 0;
    std::vector<Term> terms;  // by rising weight; none if there is no such word
  };

 private:
  double tilt_;
  std::vector<Distribution> rows_;
};

}  // namespace polarspectrum
