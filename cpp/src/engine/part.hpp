#pragma once

#include <string>
#include <vector>

#include "polarspectrum/bits.hpp"

namespace polarspectrum {

// The words whose u starts with a prefix, each counted 2^doublings times.
struct Part {
  int length = 0;
  int doublings = 0;
  std::vector<Word> bits;  // words_for(length) of them

  // "length:doublings:digits". Hexadecimal digit k holds bits 4k to 4k + 3, the lowest first, and
  // zeros at the end are left out.
  [[nodiscard]] std::string text() const;

  // Throws std::invalid_argument.
  static Part from_text(const std::string& text, int mother_length);
};

}  // namespace polarspectrum
