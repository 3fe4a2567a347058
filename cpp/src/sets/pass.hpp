#pragma once

#include <vector>

#include "sets/sets_plan.hpp"

namespace polarspectrum {

// The search of the words that have exactly `ones` ones on one set.
class Pass {
 public:
  Pass(const SetsPlan& plan, int set, int ones);

  [[nodiscard]] const InformationSet& set() const { return plan_.family.sets()[set_]; }
  [[nodiscard]] const PassScheme& scheme() const { return scheme_; }

  // The weight of a word that is zero under this mask, if it is light and no earlier set or mask
  // finds it. Otherwise 0.
  [[nodiscard]] int new_weight(const Limb* word, int mask) const;

  std::vector<Limb> redundant;  // the columns outside the set
  int most_redundant = 0;       // the most ones that a light word can have there
  BitMatrix masks;              // none if there is no light word
  std::vector<Sweep> sweeps;

 private:
  const SetsPlan& plan_;
  int set_;
  const PassScheme& scheme_;
};

}  // namespace polarspectrum
