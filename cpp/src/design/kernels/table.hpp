#pragma once

// The hot loops of the model of list errors, and what they work on. docs/design-method.md has the
// method. Plain data only: see simd/level.hpp.

#include <cstdint>

#include "simd/level.hpp"

namespace polarspectrum {

// One number for each of kRowLanes frames.
struct alignas(64) RealRow {
  float lane[kRowLanes];
};

// Shortening fixes a bit on every path, so unlike a frozen bit it drops none.
enum class BitRole : std::uint8_t { kFrozen, kFree, kFixed };

// A step of each frame's noise, to keep * noise + fresh * new noise, and what the decoder then
// sees.
struct ProposalOrder {
  int size;
  const float* mean;       // of each position's LLR, in bits
  const float* deviation;  // likewise
  float keep;
  float fresh;
  std::uint32_t state[4][kRowLanes / 2];
  const RealRow* noise;
  RealRow* proposed;
  RealRow* odds;  // P(u_i = 1) / P(u_i = 0), given that the earlier bits are zero
};

// Adds to losses[i] the weighted loss of these frames if bit i alone changed between free and
// frozen. It is exact as long as the same later bit has the peak.
struct FlipOrder {
  int size;
  const BitRole* roles;
  const RealRow* odds;
  const RealRow* weight;
  float threshold;
  RealRow* losses;
  RealRow* scratch;  // 3 * size rows
};

struct DesignKernels {
  void (*propose_frames)(const ProposalOrder& order);

  // The most rivals that the model expects at any bit, and a smooth step of that at `threshold`.
  void (*rival_peaks)(const BitRole* roles, const RealRow* odds, int size, float threshold,
                      RealRow* peaks, RealRow* losses);

  void (*add_flipped_losses)(const FlipOrder& order);

  // Copies these lanes of `size` rows.
  void (*take_frames)(const RealRow* from, LaneMask lanes, int size, RealRow* to);
};

}  // namespace polarspectrum
