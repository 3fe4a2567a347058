#pragma once

#include <array>

#include "engine/job.hpp"

namespace polarspectrum {

// The commonest visit of all counts a node with no budget for any paid position and few free ones.
// One kernel settles it before any survey or estimate. Returns false for any other visit.
//
// Longer syndromes are folded into one word. That keeps every solution, so it can only rule out.
inline bool screen(const Visit& visit, Workspace& space) {
  Node& node = *visit.node;
  if (visit.list != nullptr || node.columns.empty()) return false;
  // Visits of one kind come in runs, so after a few misses only some are screened.
  if (node.screen_misses > 4 && (node.visits & 7) != 0) return false;

  std::array<Word, words_for(kMaxMotherLength)> frozen;
  Word target = 0;
  if (space.tree.frozen_range(visit.state, node.start, node.size, frozen.data())) {
    target = space.kernels.extract_folded(frozen.data(), node.check_bits.data(), node.words);
  }
  const int nullity = space.kernels.screen(node.costs.data(), node.erased.data(), node.size,
                                           visit.budget, space.tables.folded_columns(node), target);
  space.work += (nullity == kNotScreened ? 10 : 50) + (8 * node.words);
  if (nullity == kNotScreened || (nullity != kNoSolution && node.checks > kWordBits)) {
    ++node.screen_misses;
    return false;
  }
  node.screen_misses = 0;
  if (nullity != kNoSolution) {
    space.tally.add_words(space.tree.w_end() - visit.budget, nullity + visit.doublings, 1);
  }
  return true;
}

}  // namespace polarspectrum
