#pragma once

#include <array>
#include <vector>

#include "paper/meter.hpp"
#include "paper/polynomial.hpp"
#include "polarspectrum/counts.hpp"

namespace polarspectrum::paper {

// The message (X^weight[0], X^weight[1]) of one position, with the prefix's word p folded in.
struct Leaf {
  std::array<int, 2> weight;
  bool punctured;
};

// The words p + u G, with u zero in its first `prefix_length` bits and free after them.
struct Coset {
  std::vector<Leaf> leaves;
  int prefix_length;
};

// The RWEF of the words below an edge of the tree, for each value of the edge. `erased` says that
// flipping punctured positions alone flips the edge, so that both values have the same sent words.
template <class Count>
struct Message {
  std::array<Polynomial<Count>, 2> given;
  bool erased = false;
};

// Message passing on the tree of a coset: section III of the paper.
class CosetTree {
 public:
  explicit CosetTree(Meter& meter) : meter_(meter) {}

  // The distinct sent words of weight at most `w_end` and at most `slack` above the lightest.
  // Works in 128 bits, and again in BigInt if anything overflowed. Valid until the next call.
  const Polynomial<BigInt>& enumerate(const Coset& coset, int w_end, int slack);

 private:
  Meter& meter_;
  std::vector<Message<Uint128>> narrow_;
  std::vector<Message<BigInt>> wide_;
  Polynomial<BigInt> result_;
};

}  // namespace polarspectrum::paper
