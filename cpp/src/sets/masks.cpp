#include "sets/masks.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace polarspectrum {
namespace {

constexpr std::int64_t kScale = 1 << kMostLevel;
constexpr int kMostMasks = 1 << 12;
// Labels follow a shift register of full period, so that masks are of like sizes in any width.
constexpr std::array<int, kMostLevel + 1> kFeedback = {0, 0x3, 0x7, 0xB, 0x13, 0x25, 0x43, 0x83};

// A mask has 2^(t-1) of every 2^t - 1 columns. This is the inverse, times kScale.
constexpr std::int64_t columns_per_bit(int level) { return (2 * kScale) - (2 * kScale >> level); }

void add_masks(const int* columns, int width, int level, BitMatrix& masks) {
  for (int vector = 1; vector < 1 << level; ++vector) {
    Limb* mask = masks.add_row();
    for (int j = 0, label = 1; j < width; ++j) {
      if (__builtin_parity(label & vector) != 0) flip_bit(mask, columns[j]);
      label <<= 1;
      if (label >> level != 0) label ^= kFeedback[level];
    }
  }
}

}  // namespace

// A block of one level more has twice the masks, so they get one column more each.
Blocks::Blocks(int columns, int ones, int level)
    : count_((ones + level - 1) / level), low_level_(ones / count_), higher_(ones % count_) {
  const std::int64_t high = higher_ * columns_per_bit(low_level_ + 1);
  const std::int64_t all = high + ((count_ - higher_) * columns_per_bit(low_level_));
  scaled_size_ = ((kScale * columns) - high) * kScale * kScale / all;
  if (scaled_size_ < kScale * kScale || masks() > kMostMasks) count_ = 0;
}

std::int64_t Blocks::scaled_width(int level) const {
  return columns_per_bit(level) * (scaled_size_ + ((level - low_level_) * kScale * kScale));
}

int Blocks::begin(int block) const {
  constexpr std::int64_t kUnit = kScale * kScale * kScale;
  const int high = std::min(block, higher_);
  const std::int64_t scaled =
      (high * scaled_width(low_level_ + 1)) + ((block - high) * scaled_width(low_level_));
  return static_cast<int>((scaled + (kUnit / 2)) / kUnit);
}

double Blocks::mask_size() const {
  constexpr double kLostPerLevel = 0.1;  // to uneven masks
  const double size = static_cast<double>(scaled_size_) / (kScale * kScale);
  const double low_masks = (count_ - higher_) * ((1 << low_level_) - 1);
  return size + std::log2(2 * masks() / (masks() + low_masks)) - (kLostPerLevel * low_level_);
}

BitMatrix covering_masks(const std::vector<int>& chosen, const std::vector<int>& copies, int budget,
                         int level) {
  const int width = static_cast<int>(chosen.size());
  BitMatrix masks(0, static_cast<int>(copies.size()));
  for (int ones = width == 0 ? 1 : 1 + (budget / copies[chosen[0]]); level > 0 && ones <= width;
       ++ones) {
    const Blocks blocks(width, ones, level);
    if (blocks.count() == 0) break;
    const auto end = [&](int block) { return std::min(blocks.begin(block + 1), width); };
    int excluded = 0;  // the least weight of a word that meets every mask
    for (int b = 0; b < blocks.count(); ++b) {
      if (end(b) > blocks.begin(b)) excluded += blocks.level(b) * copies[chosen[end(b) - 1]];
    }
    if (excluded <= budget) continue;
    for (int b = 0; b < blocks.count(); ++b) {
      const int begin = std::min(blocks.begin(b), width);
      add_masks(chosen.data() + begin, end(b) - begin, blocks.level(b), masks);
    }
    return masks;
  }
  masks.add_row();
  return masks;
}

}  // namespace polarspectrum
