#pragma once

#include <memory>
#include <vector>

#include "run/work.hpp"
#include "tree/nodes/tables.hpp"
#include "tree/symmetry/symmetry.hpp"
#include "tree/visit/accumulator.hpp"
#include "tree/visit/lookahead.hpp"
#include "tree/visit/sieve.hpp"

namespace polarspectrum {

// What one thread's ways of counting have in common.
struct Workspace {
  Workspace(const Tree& searched, const TreeKernels& chosen,
            const std::vector<std::uint32_t>& late_columns)
      : tree(searched),
        kernels(chosen),
        block_work(static_cast<double>(kBlockLimbs) / kernels.lanes),
        tables(tree, kernels),
        accumulator(tree.w_end()),
        pins(tree.size()) {
    if (!late_columns.empty()) sieve = std::make_unique<Sieve>(late_columns, kernels, tree.w_end());
  }

  void charge(double amount) { work += static_cast<Work>(amount); }
  [[nodiscard]] bool overdue() const { return work > deadline; }

  // Eliminating with `pivots` of the first `candidates` among `count` vectors of `limbs` limbs.
  [[nodiscard]] double elimination_work(int count, int candidates, int pivots, int limbs) const {
    const double blocks = block_work * (count - (0.5 * candidates) + 4) / kBlockLimbs;
    if (limbs == 1) return 10 + (candidates * (2.5 + (0.4 * blocks)));
    return 10 + (candidates * limbs * 0.7) + (pivots * (9 + (0.6 * blocks * limbs)));
  }

  const Tree& tree;
  const TreeKernels& kernels;
  double block_work;  // vector operations for one block of limbs
  Tables tables;
  Accumulator accumulator;
  Pins pins;
  std::unique_ptr<Sieve> sieve;  // if there are late checks, every word is counted through it
  Work work = 0;
  Work deadline = kNoDeadline;
  std::unique_ptr<Lookahead> lookahead;  // unless a test forbids it
};

}  // namespace polarspectrum
