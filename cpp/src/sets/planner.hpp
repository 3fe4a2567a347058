#pragma once

// Chooses a scheme by a model of its work. A poor choice costs time, and never changes a count.

#include <cstdint>
#include <string>

#include "sets/information_sets.hpp"
#include "sets/scheme.hpp"

namespace polarspectrum {

// The largest table_bits that keeps one thread's tables within this many bytes, or about 1 MB.
int table_bits_within(std::int64_t bytes);

// About the modelled nanoseconds of a whole count, found in a few microseconds.
double rough_sets_work(const Form& form, int w_end);

// A scheme, and as many of its sets as are made.
struct Planned {
  Scheme scheme;
  SetFamily family;
};

Planned planned(const SentCode& code, int w_end, int table_bits);
// From a scheme's text. Throws std::invalid_argument.
Planned as_named(const std::string& text, int dimension);

// The modelled nanoseconds of a whole count, if its sets shared their columns perfectly.
double ideal_sets_work(const SentCode& code, int w_end);

// The modelled nanoseconds for the words with this many ones on one set.
double pass_work(const SentCode& code, int w_end, int ones, const PassScheme& pass, int table_bits);

}  // namespace polarspectrum
