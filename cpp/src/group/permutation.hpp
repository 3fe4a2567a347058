#pragma once

// Permutations of mother positions, and the groups that they generate.

#include <cstdint>
#include <string>
#include <vector>

namespace polarspectrum {

// Position j goes to p[j].
using Permutation = std::vector<int>;
using Permutations = std::vector<Permutation>;

Permutation identity_permutation(int size);
bool is_permutation(const std::vector<int>& images, int size);
Permutation inverse(const Permutation& p);
// `first`, then `second`.
Permutation composed(const Permutation& first, const Permutation& second);

// Each orbit starts with its least position, and they are in the order of those. Under one
// generator they are its cycles.
std::vector<std::vector<int>> orbits_of(const Permutations& generators, int size);

// A few elements that fix `position`. They nearly always generate its whole stabiliser, and else a
// subgroup. Saved parts depend on them, so they may never change.
Permutations stabiliser_of(const Permutations& generators, int position);

// For the name of a route: positions and runs of them, as in "3.0-2", with "/" between the lists.
std::string text_of(const std::vector<std::vector<int>>& lists);
// Lists of distinct positions below `size`. Both throw std::invalid_argument.
std::vector<std::vector<int>> positions_from_text(const std::string& text, int size);
Permutations permutations_from_text(const std::string& text, int size);

// The same numbers with every compiler, and in every release.
class FixedRandom {
 public:
  std::uint64_t next() {
    state_ = (state_ * 6364136223846793005U) + 1442695040888963407U;  // Knuth's, for MMIX
    const std::uint64_t mixed = (state_ ^ (state_ >> 32)) * 0xBF58476D1CE4E5B9;
    return mixed ^ (mixed >> 32);
  }

 private:
  std::uint64_t state_ = 0;
};

}  // namespace polarspectrum
