#pragma once

#include <algorithm>
#include <boost/align/aligned_allocator.hpp>
#include <cstddef>
#include <vector>

#include "kernels/kernels.hpp"

namespace polarspectrum {

// Storage for the kernels: no vector straddles two cache lines.
template <class T>
using Buffer = std::vector<T, boost::alignment::aligned_allocator<T, sizeof(Word) * kBlockWords>>;

constexpr int whole_blocks(int words) { return (words + kBlockWords - 1) & -kBlockWords; }

// Grows a scratch vector to at least this size, and returns its data.
template <class Vector>
auto* at_least(Vector& scratch, std::size_t size) {
  if (scratch.size() < size) scratch.resize(std::max<std::size_t>(size, 32));
  return scratch.data();
}

inline Planes planes_in(Buffer<Word>& scratch, int count, int words) {
  const int stride = whole_blocks(count);
  return {at_least(scratch, static_cast<std::size_t>(stride) * words), count, words, stride};
}

}  // namespace polarspectrum
