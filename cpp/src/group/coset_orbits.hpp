#pragma once

#include <optional>
#include <vector>

#include "group/subcodes.hpp"
#include "polarspectrum/counts.hpp"
#include "polarspectrum/form.hpp"

namespace polarspectrum {

// A code's spectrum as a sum over orbits of cosets, down a chain of subcodes that a group keeps.
// Each coset is split by its own stabiliser. Saved parts depend on the terms and their order.
class CosetOrbits {
 public:
  // The code spanned by a subcode of the chain and one word, which may be zero.
  struct Span {
    int level;
    std::vector<Limb> word;
    BigInt factor;  // of its spectrum in the sum
  };

  // Throws std::invalid_argument unless the group keeps the code.
  CosetOrbits(const Form& form, const Permutations& group);

  // Checks on the last subcode to go on with, each as the numbers of the basis rows that it names.
  [[nodiscard]] std::vector<std::vector<int>> next_checks() const;

  // The same sum with one more subcode: the kernel of the images of this check. Nothing if it has
  // too many cosets or terms. The first call finds the stabilisers.
  [[nodiscard]] std::optional<CosetOrbits> refined(const std::vector<int>& check);
  [[nodiscard]] double stabilisers_work() const;  // in modelled nanoseconds

  // The last subcode, and then the cosets by their level and by the size of their factor.
  [[nodiscard]] std::vector<Span> terms() const;
  [[nodiscard]] Form form_of(const Span& span) const;

  [[nodiscard]] int levels() const { return static_cast<int>(chain_.size()) - 1; }
  [[nodiscard]] int dimension() const { return chain_.back().rows.rows(); }  // of the last subcode
  [[nodiscard]] int codimension(int level) const {
    return chain_[0].rows.rows() - chain_[level].rows.rows();
  }
  [[nodiscard]] bool has_joined() const { return has_joined_; }  // any two cosets

 private:
  // A coset of the last subcode, and its stabiliser. Until that is needed, `group` is a larger one
  // that also permutes the coset's orbit, in which it comes first after the positions.
  struct Coset {
    Span span;
    Permutations group;
  };

  void find_stabilisers();

  std::vector<int> copies_;
  Permutations group_;
  std::vector<Reduced> chain_;  // of sent words
  std::vector<Coset> open_;     // the zero coset first
  std::vector<Span> closed_;    // nonzero cosets with no symmetry left, which are not split again
  bool has_joined_ = false;
};

}  // namespace polarspectrum
