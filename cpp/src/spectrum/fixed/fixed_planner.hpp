#pragma once

// Chooses the positions to fix. A poor choice costs time, and never changes a count.

#include "sets/sent_code.hpp"
#include "spectrum/fixed/branching.hpp"

namespace polarspectrum {

// The scheme of least modelled work for information sets. `shift` may be empty. If it fixes
// nothing, its root has no branches and it has no shift.
FixedScheme fixed_for_sets(const SentCode& code, int w_end, const Permutations& group,
                           const std::vector<int>& shift);

// One position of each orbit. A search along sparse checks grows its words from there, and a
// second one elsewhere would not narrow it.
FixedScheme fixed_for_sparse(const SentCode& code, const Permutations& group);

}  // namespace polarspectrum
