#pragma once

#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "group/verifier.hpp"

namespace polarspectrum {

// A named permutation that is refused.
struct NoSymmetry : std::invalid_argument {
  NoSymmetry(int which, std::vector<int> ones)
      : std::invalid_argument("permutation " + std::to_string(which) + " is no " +
                              (ones.empty() ? "permutation of the sent bits" : "symmetry")),
        index(which),
        word(std::move(ones)) {}

  int index;
  std::vector<int> word;  // the sent ones of a word whose image is none; empty if no permutation
};

// What is known of a code's symmetry. It is looked for when first asked, and threads may share it.
class Symmetries {
 public:
  // `sent` has the mother position of each sent bit, in the user's order. `named` permute the sent
  // bits, and are verified at once. Throws NoSymmetry, or std::invalid_argument for `sent`.
  Symmetries(Form form, const std::vector<int>& sent, const Permutations& named = {});

  // Verified permutations of the mother positions. None is the identity.
  [[nodiscard]] const Permutations& generators() const;

  // Those that keep `other` too. Each call searches anew.
  [[nodiscard]] Permutations generators(const Form& other) const;

  // The order of the positions along which the code is a shortened cyclic one: Verifier::is_shift.
  [[nodiscard]] const std::optional<std::vector<int>>& shift() const;

 private:
  const Verifier& verifier() const;
  Permutations search(const std::vector<Verifier>& codes) const;

  Form form_;
  std::vector<int> order_;  // of the first copies
  Permutations named_;
  mutable std::recursive_mutex mutex_;
  mutable std::optional<Verifier> verifier_;
  mutable std::optional<Permutations> generators_;
  mutable std::optional<std::optional<std::vector<int>>> shift_;
};

}  // namespace polarspectrum
