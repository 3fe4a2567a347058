#pragma once

// The method of Ellouze, Tajan, Leroux, Jégo and Poulliat, "Computing the Low-Weight codewords of
// Punctured and Shortened Pre-Transformed polar Codes". Bad arguments throw std::invalid_argument.

#include <cstdint>
#include <limits>
#include <stdexcept>
#include <vector>

#include "polarspectrum/counts.hpp"
#include "polarspectrum/form.hpp"

namespace polarspectrum {

// The RWEF of a coset: the distinct sent words of weight up to `w_end` whose u starts with
// `prefix`, of any length from 0 to the mother length. `copies` is as for Form.
Counts coset_counts(const std::vector<int>& copies, const std::vector<bool>& prefix, int w_end);

// The MWEF of a coset: its lightest words only. Empty if shortening leaves it no word.
Counts coset_minimum(const std::vector<int>& copies, const std::vector<bool>& prefix);

struct ListLimits {
  std::uint64_t memory_bytes = std::uint64_t{1} << 32;
  double seconds = std::numeric_limits<double>::infinity();
};

struct MemoryLimitError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct TimeLimitError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct ListResult {
  Counts counts;
  // C_0 to C_s: the cosets evaluated at each stage, which is the list before it is pruned.
  std::vector<std::uint64_t> list_sizes;
  // One for each node rule on minimum weights, two for each coset evaluated (an addition and a
  // comparison), and one for each product and each sum of polynomial coefficients.
  std::uint64_t operations = 0;

  // The paper's n_c, the sum of the list sizes.
  [[nodiscard]] std::uint64_t cosets() const;
};

// Algorithm 1: the spectrum up to `w_end`. Throws MemoryLimitError or TimeLimitError.
ListResult list_counts(const Form& form, int w_end, const ListLimits& limits = {});

}  // namespace polarspectrum
