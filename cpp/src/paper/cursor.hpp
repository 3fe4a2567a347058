#pragma once

#include <cstddef>
#include <vector>

#include "paper/coset_tree.hpp"
#include "paper/meter.hpp"
#include "paper/path.hpp"
#include "paper/prefix_list.hpp"
#include "polarspectrum/form.hpp"

namespace polarspectrum::paper {

// Walks along the stored prefixes that end where block `block` starts, and gives each its
// messages back. Neighbours in the list share most bits, so most levels need no new work.
class Cursor {
 public:
  Cursor(const Form& form, const PrefixList& list, int block, Meter& meter);

  // The prefix at `index` of the list, ready for the first stage of the block.
  Path load(std::size_t index);

  // What the pre-transform adds to this block when information bit i is one.
  [[nodiscard]] Block row(int i) const { return rows_[i]; }

  // The coset of a path that came from the loaded prefix and has `length` bits in all, up to a
  // power of X. Variable nodes turn monomials into monomials, so the levels above the first parity
  // node need no polynomials, and its inputs are the leaves. Valid until the next call.
  const Coset& coset(const Path& path, int length);

 private:
  void pass_messages(int first_changed_bit);
  // Sets word_ to the transform of the `width` bits of u from `first`.
  void encode(int first, int width);

  const PrefixList& list_;
  int block_;
  int size_;
  int block_size_;
  Meter& meter_;
  std::vector<Block> rows_;
  std::vector<std::size_t> ancestors_;  // of the loaded prefix, layer by layer
  std::vector<Block> u_;
  std::vector<Block> carried_;  // entry b: what the first b blocks add to this one
  std::vector<Cost> costs_;     // a level of `width` edges starts at costs_[width]
  std::vector<Limb> word_;
  Coset coset_;
};

}  // namespace polarspectrum::paper
