#pragma once

#include <map>

#include "polarspectrum/counts.hpp"
#include "polarspectrum/form.hpp"

namespace polarspectrum {

// The number of sent words of each weight up to w_end, the zero word included. A w_end past the
// length gives the complete distribution. Throws std::invalid_argument.
Counts spectrum(const Form& form, int w_end, int threads = 1);

// The counts of the nonzero words, by the first nonzero bit of u.
std::map<int, Counts> counts_by_first_bit(const Form& form, int w_end, int threads = 1);

}  // namespace polarspectrum
