#pragma once

#include <vector>

#include "polarspectrum/bits.hpp"
#include "run/job.hpp"

namespace polarspectrum {

// A part of the tree search: the words whose u starts with a prefix, each counted 2^doublings
// times.
struct Subtree {
  int length = 0;
  int doublings = 0;
  std::vector<Limb> bits;  // limbs_for(length) of them

  // "length:doublings:digits". Hexadecimal digit k holds bits 4k to 4k + 3, the lowest first, and
  // zeros at the end are left out. Checkpoints hold this text and this measure.
  [[nodiscard]] Part text() const;
  // Throws std::invalid_argument.
  static Subtree from_text(const Part& text, int mother_length);

  // Read as numbers with u_0 highest, the vectors u below the prefix fill an interval [a, b). Its
  // measure is b^2 - a^2, times 2^doublings. Unlike b - a that differs between any two prefixes, so
  // a lost part is not made up for by a sibling that is done twice.
  [[nodiscard]] BigInt measure(int mother_length) const;
};

}  // namespace polarspectrum
