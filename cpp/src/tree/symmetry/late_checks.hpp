#pragma once

#include <cstdint>
#include <vector>

#include "polarspectrum/form.hpp"

namespace polarspectrum {

// A code as the words of a plain polar code that meet a few more checks, as of a CRC. Those checks
// break the symmetry, which the code without them still has.
struct LateChecks {
  // The code whose dynamic frozen bits all carry information.
  Form supercode;
  // For each position, a bit for each check that it is in. Punctured positions are in none.
  std::vector<std::uint32_t> columns;
};

// Whether the code has from 1 to kMostLateChecks dynamic frozen bits.
bool has_late_checks(const Form& form);

// Throws std::invalid_argument for another code.
LateChecks late_checks_of(const Form& form);

}  // namespace polarspectrum
