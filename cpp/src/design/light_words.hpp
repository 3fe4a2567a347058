#pragma once

#include <optional>
#include <vector>

#include "polarspectrum/counts.hpp"
#include "polarspectrum/form.hpp"
#include "run/work.hpp"

namespace polarspectrum {

struct LightWords {
  BitMatrix u;  // zero at the bits that puncturing hides
  std::vector<int> weights;
};

// Both limits count steps and not seconds, so that a search repeats.
struct ListingLimits {
  int words = 0;
  Work work = 0;
};

// The words up to w_end whose u begins at one of `leaders`, or nothing if they pass a limit.
std::optional<LightWords> light_words(const Form& form, const std::vector<int>& leaders, int w_end,
                                      const ListingLimits& limits);

// The spectrum up to w_end, or nothing if that takes more work.
std::optional<Counts> counts_within(const Form& form, int w_end, Work work);

}  // namespace polarspectrum
