#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

namespace polarspectrum {

// Memory that is freed all at once. A small search would otherwise spend a fifth of its time on
// allocating the arrays of its nodes.
class Arena {
 public:
  void* take(std::size_t bytes) {
    const std::size_t alignment = bytes >= kLineBytes ? kLineBytes : alignof(std::max_align_t);
    if (std::align(alignment, bytes, next_, left_) == nullptr) {
      left_ = std::max(bytes + kLineBytes, kChunkBytes);
      next_ = chunks_.emplace_back(::operator new(left_)).get();
      std::align(alignment, bytes, next_, left_);
    }
    void* taken = next_;
    next_ = static_cast<std::byte*>(next_) + bytes;
    left_ -= bytes;
    return taken;
  }

 private:
  static constexpr std::size_t kLineBytes = 64;
  static constexpr std::size_t kChunkBytes = std::size_t{1} << 15;
  struct Release {
    void operator()(void* chunk) const { ::operator delete(chunk); }
  };

  std::vector<std::unique_ptr<void, Release>> chunks_;
  void* next_ = nullptr;
  std::size_t left_ = 0;
};

// An array in an arena.
template <class T>
class Slice {
 public:
  Slice() = default;
  // Filled with zeros.
  Slice(Arena& arena, std::size_t size)
      : data_(static_cast<T*>(arena.take(size * sizeof(T)))), size_(size) {
    std::fill_n(data_, size, T{});
  }

  [[nodiscard]] T* data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  T& operator[](std::size_t index) const { return data_[index]; }
  [[nodiscard]] T* begin() const { return data_; }
  [[nodiscard]] T* end() const { return data_ + size_; }

 private:
  T* data_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace polarspectrum
