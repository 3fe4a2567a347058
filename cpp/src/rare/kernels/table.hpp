#pragma once

// The hot loops of rare-event sampling, and what they work on. docs/rare-events.md has the method.
// Plain data only: see simd/level.hpp.

#include <cstdint>

#include "simd/level.hpp"

namespace polarspectrum {

// Position j of each frame becomes keep * y + drift * copies[j] + fresh * roots[j] * new noise.
struct StepOrder {
  int size;
  const float* copies;    // 0 where nothing is sent
  const float* roots;     // their square roots
  const float* inverses;  // and their inverses, or 0
  const RealRow* keep;
  const RealRow* drift;
  float fresh;
  std::uint32_t state[4][kRowLanes / 2];
  const RealRow* from;
  RealRow* to;
  RealRow* sum;      // of the new y
  RealRow* squares;  // of the new y^2 / copies
};

// Rounding takes the two halves of a RealRow in turns.
constexpr int real_lane(int lane) { return (lane / 2) + (lane % 2 * (kRowLanes / 2)); }

struct RareKernels {
  void (*step_frames)(const StepOrder& order);

  // Copies these lanes of `size` rows.
  void (*take_frames)(const RealRow* from, LaneMask lanes, int size, RealRow* to);

  // Scales each frame so that the zero word's metric nearly fills 16 bits, adds `certain`, which is
  // kSaturated at shortened positions, and rounds.
  void (*round_frames)(const RealRow* frames, const float* certain, int size, LaneRow* llrs);

  // Of each frame, the least sum over a lightest word of the coset of any marked bit. A node is
  // marked if a bit in it is. `scratch` has 2 * size rows.
  void (*least_sums)(const RealRow* frames, const float* certain, int size,
                     const std::uint8_t* marks, RealRow* scratch, RealRow* least);
};

}  // namespace polarspectrum
