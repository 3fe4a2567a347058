#pragma once

#include <algorithm>
#include <boost/core/span.hpp>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

namespace polarspectrum {

// Memory that is freed all at once. A small search would otherwise spend a fifth of its time on
// allocating the arrays of its nodes. The arena of std::pmr would need macOS 14.
class Arena {
 public:
  void* allocate(std::size_t bytes, std::size_t alignment) {
    if (next_ == nullptr || std::align(alignment, bytes, next_, left_) == nullptr) {
      const std::size_t size = std::max(bytes + alignment, block_bytes_);
      std::unique_ptr<std::byte[]> block(new std::byte[size]);  // make_unique would fill it
      next_ = blocks_.emplace_back(std::move(block)).get();
      left_ = size;
      block_bytes_ += block_bytes_ / 2;
      std::align(alignment, bytes, next_, left_);
    }
    left_ -= bytes;
    return std::exchange(next_, static_cast<std::byte*>(next_) + bytes);
  }

 private:
  std::vector<std::unique_ptr<std::byte[]>> blocks_;
  std::size_t block_bytes_ = 1 << 15;
  void* next_ = nullptr;
  std::size_t left_ = 0;
};

// An array in an arena. A long one starts on a cache line, for the kernels.
template <class T>
boost::span<T> zeros(Arena& arena, std::size_t size) {
  constexpr std::size_t kLineBytes = 64;
  const std::size_t bytes = size * sizeof(T);
  auto* data = static_cast<T*>(arena.allocate(bytes, bytes >= kLineBytes ? kLineBytes : 16));
  std::fill_n(data, size, T{});
  return {data, size};
}

}  // namespace polarspectrum
