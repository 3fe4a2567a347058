#pragma once

#include <algorithm>
#include <boost/core/span.hpp>
#include <cstddef>
#include <memory_resource>

namespace polarspectrum {

// Memory that is freed all at once. A small search would otherwise spend a fifth of its time on
// allocating the arrays of its nodes.
using Arena = std::pmr::monotonic_buffer_resource;

template <class T>
using Slice = boost::span<T>;

// An array in an arena. A long one starts on a cache line, for the kernels.
template <class T>
Slice<T> zeros(Arena& arena, std::size_t size) {
  constexpr std::size_t kLineBytes = 64;
  const std::size_t bytes = size * sizeof(T);
  auto* data = static_cast<T*>(arena.allocate(bytes, bytes >= kLineBytes ? kLineBytes : 16));
  std::fill_n(data, size, T{});
  return {data, size};
}

}  // namespace polarspectrum
