#pragma once

// The hot loops of the model of list errors, and what they work on. docs/design-method.md has the
// method. Plain data only: see simd/level.hpp.

#include <cstdint>

#include "simd/level.hpp"

namespace polarspectrum {

// Shortening fixes a bit on every path, so unlike a frozen bit it drops none.
enum class BitRole : std::uint8_t { kFrozen, kFree, kFixed };

// Adds to losses[i] the weighted loss of these frames if bit i alone changed between free and
// frozen. It is exact as long as the same later bit has the peak.
struct FlipOrder {
  int size;
  const BitRole* roles;
  const RealRow* odds;
  const RealRow* weight;
  float threshold;
  float last_factor;
  RealRow* losses;
  RealRow* scratch;  // 3 * size rows
};

struct DesignKernels {
  // P(u_i = 1) / P(u_i = 0), given that the earlier bits are zero. An LLR in bits is the frame's
  // value times `scale`, plus `certain`.
  void (*bit_odds)(const RealRow* frames, float scale, const float* certain, int size,
                   RealRow* odds);

  // The most rivals that the model expects at any bit, and a smooth step of that at `threshold`.
  // Those after the last bit count `last_factor` times.
  void (*rival_peaks)(const BitRole* roles, const RealRow* odds, int size, float threshold,
                      float last_factor, RealRow* peaks, RealRow* losses);

  void (*add_flipped_losses)(const FlipOrder& order);
};

}  // namespace polarspectrum
