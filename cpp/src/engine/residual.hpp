#pragma once

#include <vector>

#include "engine/workspace.hpp"

namespace polarspectrum {

class Job;

// The checks that remain on the paid positions once the free ones are eliminated. A set of paid
// positions that meets them all, flipped from the hard decision, extends to 2^nullity words.
class Residual {
 public:
  void forget() { known_ = independent_ = false; }
  [[nodiscard]] bool known() const { return known_; }
  [[nodiscard]] bool independent() const { return independent_; }

  // The work that is left to do in find().
  [[nodiscard]] double pending_work(const Job& job, const Workspace& space) const;
  // These return false if there was nothing to do.
  bool find(const Job& job, Workspace& space);

  // Checks become dependent when forbidden positions are cut from them. This drops those.
  [[nodiscard]] double reduction_work() const { return 0.5 * count_ * count_ * (words_ + 1); }
  bool reduce(Workspace& space);

  [[nodiscard]] bool solvable() const { return solvable_; }
  [[nodiscard]] int nullity() const { return nullity_; }
  [[nodiscard]] int count() const { return count_; }

  // A check is a mask of positions, and then one word: the parity that the set must have on it.
  [[nodiscard]] int stride() const { return words_ + 1; }
  Word* check(int index) { return checks_.data() + (static_cast<std::size_t>(index) * stride()); }
  [[nodiscard]] const Word* check(int index) const {
    return checks_.data() + (static_cast<std::size_t>(index) * stride());
  }
  [[nodiscard]] bool is_odd(int index) const { return check(index)[words_] != 0; }

 private:
  bool known_ = false;
  bool independent_ = false;
  bool solvable_ = false;
  int nullity_ = 0;
  int count_ = 0;
  int words_ = 0;
  Buffer<Word> planes_;
  std::vector<Word> target_;
  std::vector<Word> checks_;
};

}  // namespace polarspectrum
