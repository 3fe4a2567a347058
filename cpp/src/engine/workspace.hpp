#pragma once

#include "engine/symmetry.hpp"
#include "engine/tables.hpp"
#include "engine/tally.hpp"
#include "engine/work.hpp"

namespace polarspectrum {

// What one thread's ways of counting have in common.
struct Workspace {
  Workspace(const Tree& searched, const Kernels& chosen)
      : tree(searched),
        kernels(chosen),
        block_work(static_cast<double>(kBlockWords) / kernels.lanes),
        tables(tree, kernels),
        tally(tree.w_end()),
        pins(tree.size()) {}

  void charge(double amount) { work += static_cast<Work>(amount); }
  [[nodiscard]] bool overdue() const { return work > deadline; }

  // Eliminating with `pivots` of the first `candidates` among `count` vectors of `words` words.
  [[nodiscard]] double elimination_work(int count, int candidates, int pivots, int words) const {
    const double blocks = block_work * (count - (0.5 * candidates) + 4) / kBlockWords;
    if (words == 1) return 10 + (candidates * (2.5 + (0.4 * blocks)));
    return 10 + (candidates * words * 0.7) + (pivots * (9 + (0.6 * blocks * words)));
  }

  const Tree& tree;
  const Kernels& kernels;
  double block_work;  // vector operations for one block of words
  Tables tables;
  Tally tally;
  Pins pins;
  Work work = 0;
  Work deadline = kNoDeadline;
};

}  // namespace polarspectrum
