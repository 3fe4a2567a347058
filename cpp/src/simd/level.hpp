#pragma once

// A folder with hot loops keeps them in its own kernels/: table.hpp declares a table of functions,
// and table.cpp, which is compiled once for each level, fills it. All that table.cpp includes is
// plain data or has internal linkage: the linker could give an inline function that was compiled
// for a wide instruction set to code that runs without it.

#include <cstdint>

namespace polarspectrum {

enum class SimdLevel : std::uint8_t { kBaseline, kSse4, kAvx2, kAvx512 };

// Each table.cpp specialises this for its table and POLARSPECTRUM_LEVEL. Use kernels_named.
template <class Table, SimdLevel kLevel>
const Table& kernels_at();

// What the kernels of several folders work on.

using Limb = std::uint64_t;

// 2^64 over the golden ratio, for hashing by multiplication.
constexpr Limb kHashFactor = 0x9E3779B97F4A7C15;

// Arrays of limbs are padded to whole blocks of this many, so that kernels can read whole vectors.
constexpr int kBlockLimbs = 8;

// One number for each of 32 frames, or paths. It is as wide at every level, so all give one result.
constexpr int kRowLanes = 32;
struct alignas(64) LaneRow {
  std::int16_t lane[kRowLanes];
};
struct alignas(64) RealRow {
  float lane[kRowLanes];
};
using LaneMask = std::uint32_t;

// Sums in a lane saturate here, and every sum below it is exact.
constexpr std::int16_t kSaturated = 32767;

}  // namespace polarspectrum
