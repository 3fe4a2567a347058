#pragma once

#include <algorithm>
#include <boost/align/aligned_allocator.hpp>
#include <cstddef>
#include <vector>

#include "simd/level.hpp"

namespace polarspectrum {

// Storage for the kernels: no vector straddles two cache lines.
template <class T>
using Buffer = std::vector<T, boost::alignment::aligned_allocator<T, sizeof(Limb) * kBlockLimbs>>;

constexpr int whole_blocks(int limbs) { return (limbs + kBlockLimbs - 1) & -kBlockLimbs; }

// Grows a scratch vector to at least this size, and returns its data.
template <class Vector>
auto* at_least(Vector& scratch, std::size_t size) {
  if (scratch.size() < size) scratch.resize(std::max<std::size_t>(size, 32));
  return scratch.data();
}

// Most vectors here are a limb or two long, which a call to memmove would not repay.
inline void copy_limbs(const Limb* source, int limbs, Limb* target) {
  for (int k = 0; k < limbs; ++k) {
    Limb limb = source[k];
    asm("" : "+r"(limb));
    target[k] = limb;
  }
}

}  // namespace polarspectrum
