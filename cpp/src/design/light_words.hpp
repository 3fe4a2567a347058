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
  int w_end = 0;  // up to which the list is whole
};

// Both limits count steps and not seconds, so that a search repeats.
struct ListingLimits {
  int words = 0;
  Work work = 0;
};

// Throws std::invalid_argument unless the costs of the weights and the limits can be used.
void check_listing(const std::vector<double>& costs, const ListingLimits& limits);

// The words up to w_end whose u begins at one of `leaders`, or nothing if they pass a limit.
std::optional<LightWords> light_words(const Form& form, const std::vector<int>& leaders, int w_end,
                                      const ListingLimits& limits);

// The same up to the highest weight that the limits allow, and at most `last`.
LightWords most_light_words(const Form& form, const std::vector<int>& leaders, int last,
                            const ListingLimits& limits);

// The spectrum up to w_end, or nothing if that takes more work.
std::optional<Counts> counts_within(const Form& form, int w_end, Work work);

}  // namespace polarspectrum
