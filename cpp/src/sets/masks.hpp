#pragma once

// Masks of columns, such that every light word is zero under one of them.
//
// The columns are cut into blocks. In a block of level t each column has a label, a nonzero vector
// of t bits, and each nonzero vector v gives a mask: the columns whose label has product 1 with v.
// Some v is orthogonal to the labels of any t - 1 columns. So a word that meets every mask has t
// ones in the block, and with enough blocks it is too heavy. At level 1 the mask is the block.

#include <vector>

#include "polarspectrum/bits.hpp"

namespace polarspectrum {

constexpr int kMostLevel = 7;

// Blocks of at most `level` whose levels sum to `ones`, with widths that even out their work.
class Blocks {
 public:
  Blocks(int columns, int ones, int level);

  // Zero if the columns are too few.
  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] int level(int block) const { return low_level_ + (block < higher_ ? 1 : 0); }
  [[nodiscard]] int begin(int block) const;
  [[nodiscard]] int masks() const { return (count_ + higher_) * (1 << low_level_) - count_; }

  // About how many columns a mask has, as a mean of 2^-size weighs them.
  [[nodiscard]] double mask_size() const;

 private:
  [[nodiscard]] std::int64_t scaled_width(int level) const;

  int count_;
  int low_level_;
  int higher_;  // the first blocks have one level more
  std::int64_t scaled_size_ = 0;
};

// Masks over all columns, for the words that weigh at most `budget` on `chosen`. These come in
// order of their copies, the most first. Level 0, or too large a budget, gives one empty mask.
BitMatrix covering_masks(const std::vector<int>& chosen, const std::vector<int>& copies, int budget,
                         int level);

}  // namespace polarspectrum
