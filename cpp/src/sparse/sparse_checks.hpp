#pragma once

#include <memory>
#include <vector>

#include "polarspectrum/form.hpp"
#include "run/work.hpp"

namespace polarspectrum {

// Parity checks that define a code on its sent mother positions.
struct SparseChecks {
  std::vector<int> copies;
  std::vector<std::vector<int>> members;  // the positions of each sparse check; some are redundant
  std::vector<std::vector<int>> checks_at;  // the sparse checks of each position
  BitMatrix dense;                          // row j is column j of the checks that these leave out
};

// Looks for light words of the dual, in the same way every time. Null unless they span half of it.
std::shared_ptr<const SparseChecks> sparse_checks_of(const Form& form);

// What that takes if it succeeds, roughly: it gives up within a small share of this. It is endless
// for a weight that the search along the checks would not reach.
double sparse_checks_work(const Form& form, int w_end);

}  // namespace polarspectrum
