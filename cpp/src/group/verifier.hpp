#pragma once

#include <vector>

#include "code/elimination.hpp"
#include "group/permutation.hpp"
#include "polarspectrum/form.hpp"

namespace polarspectrum {

// The words x that the form's rows send, with zeros where nothing is sent.
BitMatrix sent_words(const Form& form);

// Tests permutations on one code. A code and its dual have the same symmetries, so it holds the
// smaller of the two.
class Verifier {
 public:
  explicit Verifier(const Form& form);

  // Whether `p` is a permutation that keeps the copies, and maps the sent code to itself. Exact.
  [[nodiscard]] bool keeps(const Permutation& p) const;

  // One pass over a permutation. True of every symmetry, and of about one in 10^8 others at most.
  [[nodiscard]] bool may_keep(const Permutation& p) const;

  // Whether `order` has every sent position, all are sent once, and a step along it maps the words
  // that are zero at its last position onto those that are zero at its first. Exact.
  [[nodiscard]] bool is_shift(const std::vector<int>& order) const;

 private:
  std::vector<int> copies_;
  bool is_dual_;
  Reduced basis_;
  // Bit i of each, over the positions, is a random word of the basis, and a random check on it.
  std::vector<Limb> words_;
  std::vector<Limb> checks_;
};

inline bool keeps(const Form& form, const Permutation& p) { return Verifier(form).keeps(p); }

}  // namespace polarspectrum
