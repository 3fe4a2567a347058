#pragma once

#include <vector>

#include "sets/sent_code.hpp"

namespace polarspectrum {

// As many independent columns as the dimension. A word is the offset plus the rows at its ones
// there.
struct InformationSet {
  BitMatrix rows;
  std::vector<int> pivots;    // the column of each row
  std::vector<Limb> members;  // the same columns, as a mask
  std::vector<Limb> offset;   // the word that is zero on the set
};

// Information sets that share their columns as evenly as a greedy choice allows. A column that is
// sent twice may be in twice as many.
class SetFamily {
 public:
  // Families of other seeds break ties in other ways.
  explicit SetFamily(int seed) : seed_(seed) {}

  void add_set(const SentCode& code);
  void keep(int count);

  [[nodiscard]] const std::vector<InformationSet>& sets() const { return sets_; }

  // No word of up to this weight has more ones on all the sets together.
  [[nodiscard]] int most_ones(const SentCode& code, int w_end) const;

 private:
  int seed_;
  std::vector<int> uses_;  // for each column, the sets that hold it
  std::vector<InformationSet> sets_;
};

}  // namespace polarspectrum
