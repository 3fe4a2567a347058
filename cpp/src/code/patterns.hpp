#pragma once

// What the pattern of `copies` does to a code. form.hpp declares the public part.

#include <cstdint>
#include <vector>

#include "polarspectrum/form.hpp"

namespace polarspectrum {

// These throw std::invalid_argument. No word is heavier than `length`, so w_end is cut to that.
int checked_mother_length(std::int64_t size);
int checked_w_end(int w_end, int length);

// The bits of u that shortening does not force to zero by itself, as a bit vector.
std::vector<Limb> unforced_bits(const std::vector<int>& copies);

// The bits of u that are no pivots and not always zero, ascending.
std::vector<int> dynamic_frozen_bits(const Form& form);

// The rows u that send a new word, each changed by earlier ones to be zero where shortened.
BitMatrix surviving_rows(const BitMatrix& rows, const std::vector<int>& copies);

}  // namespace polarspectrum
