#pragma once

#include <array>

#include "paper/min_weight.hpp"
#include "polarspectrum/bits.hpp"

namespace polarspectrum::paper {

// A prefix on its way through one block of stages, with the messages of that block's subtree.
struct Path {
  std::array<Cost, 2 * kBlockBits> costs;  // a level of `width` edges starts at costs[width]
  Block u;     // the bits so far, then what they add to each later bit through the pre-transform
  int weight;  // w* of the coset

  // Updates the levels that change on the way to bit k of a block of `size` bits.
  template <int Width = kBlockBits / 2>
  void pass_messages(int k, int size) {
    if (k % Width == 0 && Width < size) {
      const Cost* above = &costs[2 * Width];
      if ((k & Width) == 0) {
        parity_nodes<Width>(above, above + Width, &costs[Width]);
      } else {
        Limb known = (u >> (k - Width)) & low_bits(Width);
        polar_transform(&known, Width);
        variable_nodes<Width>(above, above + Width, static_cast<Block>(known), &costs[Width]);
      }
    }
    if constexpr (Width > 1) pass_messages<Width / 2>(k, size);
  }

  // The number of node rules that pass_messages applies.
  static int node_rules(int k, int size) { return k == 0 ? size - 1 : (2 * (k & -k)) - 1; }

  // w* of the coset with one more bit, once the messages have reached that bit.
  [[nodiscard]] int weight_with(bool bit) const { return weight + penalty(costs[1], bit); }
};

}  // namespace polarspectrum::paper
