#pragma once

#include <vector>

#include "design/random.hpp"
#include "design/sums.hpp"

namespace polarspectrum {

// Some frozen bits, and the light words of the code in which they are free. Whatever their sums,
// the code's light words are among these.
class FreedBits {
 public:
  FreedBits(const SumsProblem& problem, std::vector<int> bits, const LightWords& words, int w_end,
            BitMatrix& sums);

  // Changes the sums of the bits, and never raises the cost.
  void improve(RandomStream& random);

  // Adds `sign` to `counts` at the weight of each word that meets the sums.
  void count_into(std::vector<int>& counts, int sign) const;

 private:
  // Words that no sum can tell apart are one equation. Symmetry makes that common.
  struct Clump {
    int weight;
    int size;
    unsigned failed;  // the sums that it does not meet, one bit for each of `bits_`
  };

  [[nodiscard]] double cost_of(const Clump& clump) const;
  [[nodiscard]] double term_cost(int bit, int source) const;
  [[nodiscard]] double total_cost() const;
  void mark_failures(int k);
  // The sum of the k-th bit, for the words that meet those of the others in this mask.
  void solve(int k, unsigned others, RandomStream& random);

  const SumsProblem& problem_;
  std::vector<int> bits_;
  double term_cost_;  // so small that no word is kept for the terms of a sum
  BitMatrix& sums_;
  std::vector<Clump> clumps_;
  BitMatrix u_;  // of each clump, at the bits that matter
};

}  // namespace polarspectrum
