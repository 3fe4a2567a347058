#pragma once

// What the kernels of the model of list errors work on. docs/design-method.md has the method.

#include <cstdint>

#include "kernels/decoding.hpp"

namespace polarspectrum {

// One number for each of kRowLanes frames.
struct alignas(64) RealRow {
  float lane[kRowLanes];
};

// Shortening fixes a bit on every path, so unlike a frozen bit it drops none.
enum class BitRole : std::uint8_t { kFrozen, kFree, kFixed };

// A step of each frame's noise, to keep * noise + fresh * new noise, and what the decoder then
// sees.
struct StirOrder {
  int size;
  const float* mean;       // of each position's LLR, in bits
  const float* deviation;  // likewise
  float keep;
  float fresh;
  std::uint32_t state[4][kRowLanes / 2];
  const RealRow* noise;
  RealRow* stirred;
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

}  // namespace polarspectrum
