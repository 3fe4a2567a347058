#pragma once

#include <vector>

#include "tree/visit/workspace.hpp"

namespace polarspectrum {

// The checks that remain on the paid positions once the free ones are eliminated. A set of paid
// positions that meets them all, flipped from the hard decision, extends to 2^nullity words.
class Residual {
 public:
  void forget() { known_ = independent_ = false; }
  [[nodiscard]] bool known() const { return known_; }
  [[nodiscard]] bool independent() const { return independent_; }

  // The work that is left to do in find().
  [[nodiscard]] double pending_work(const Node& node, const Survey& survey,
                                    const Workspace& space) const;
  // These return false if there was nothing to do.
  bool find(Node& node, const Survey& survey, const Limb* state, Workspace& space);

  // Checks become dependent when forbidden positions are cut from them. This drops those.
  [[nodiscard]] double reduction_work() const { return 0.5 * count_ * count_ * (limbs_ + 1); }
  bool reduce(Workspace& space);

  [[nodiscard]] bool solvable() const { return solvable_; }
  [[nodiscard]] int nullity() const { return nullity_; }
  [[nodiscard]] int count() const { return count_; }

  // A check is a mask of positions, and then one limb: the parity that the set must have on it.
  [[nodiscard]] int stride() const { return limbs_ + 1; }
  Limb* check(int index) { return checks_.data() + (static_cast<std::size_t>(index) * stride()); }
  [[nodiscard]] const Limb* check(int index) const {
    return checks_.data() + (static_cast<std::size_t>(index) * stride());
  }
  [[nodiscard]] bool is_odd(int index) const { return check(index)[limbs_] != 0; }

 private:
  bool known_ = false;
  bool independent_ = false;
  bool solvable_ = false;
  int nullity_ = 0;
  int count_ = 0;
  int limbs_ = 0;
  Buffer<Limb> planes_;
  std::vector<Limb> target_;
  std::vector<Limb> checks_;
};

}  // namespace polarspectrum
