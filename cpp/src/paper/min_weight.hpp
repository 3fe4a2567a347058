#pragma once

// The MWEF rules on exponents alone, which is all that pruning needs. A message (X^a, X^b) is kept
// as b - a; what the two have in common is in the minimum weight of the prefix.
// The kernels have the same rules. They are written again here so that each checks the other.

#include <algorithm>
#include <array>
#include <cstdint>

namespace polarspectrum::paper {

// Saturates just above every weight. That changes only words that are too heavy either way.
using Cost = std::int16_t;
constexpr Cost kInfinite = INT16_MAX;

// The list is stored once per block of this many stages. Bit k of a Block is the block's u_k.
using Block = std::uint16_t;
constexpr int kBlockBits = 16;

// What taking the value `bit` adds to the minimum weight.
inline int penalty(Cost cost, bool bit) { return std::max<int>(0, bit ? cost : -cost); }

// min(a, b) - min(0, a + b), in a form that cannot overflow.
template <int Count>
void parity_nodes(const Cost* __restrict a, const Cost* __restrict b, Cost* __restrict out) {
  for (int j = 0; j < Count; ++j) {
    const Cost low = std::min(a[j], b[j]);
    const Cost high = std::max(a[j], b[j]);
    out[j] = std::max(low, static_cast<Cost>(-high));  // low if a + b >= 0, otherwise -high
  }
}

// Bit j of `known` is the sum of the two edges, which the prefix fixes.
template <int Count>
void variable_nodes(const Cost* __restrict a, const Cost* __restrict b, Block known,
                    Cost* __restrict out) {
  static constexpr std::array<Block, kBlockBits> kBit = {
      1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
  for (int j = 0; j < Count; ++j) {
    const auto term = static_cast<Cost>((known & kBit[j]) != 0 ? -a[j] : a[j]);
    const auto most = static_cast<Cost>(kInfinite - std::max<Cost>(b[j], 0));
    const auto least = static_cast<Cost>(-kInfinite - std::min<Cost>(b[j], 0));
    out[j] = static_cast<Cost>(b[j] + std::max(least, std::min(term, most)));
  }
}

}  // namespace polarspectrum::paper
