#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "tree/nodes/node.hpp"

namespace polarspectrum {

// The listed words of one node. An entry is the word, then the state after it, then the budget
// that is left. Limb and state are linear in u, so they can be added as one vector.
class WordList {
 public:
  void reset(const Node& node, int limit) {
    word_limbs_ = node.limbs;
    width_ = node.width;
    size_ = 0;
    limit_ = limit;
  }

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int room() const { return limit_ - size_; }
  [[nodiscard]] std::size_t limbs_held() const { return data_.size(); }

  void clear() { size_ = 0; }

  // Keeps the entries for which keep(entry) is true, in order.
  template <class Keep>
  void filter(Keep keep) {
    int kept = 0;
    for (int entry = 0; entry < size_; ++entry) {
      if (keep(entry)) copy_limbs(word(entry), width_ + 1, &data_[offset(kept++)]);
    }
    size_ = kept;
  }

  // Appends an entry and returns its linear part for the caller to fill. Needs room.
  Limb* add(int budget) {
    const std::size_t end = offset(++size_);
    if (end > data_.size()) data_.resize(std::max(2 * end, kFirstLimbs));
    data_[end - 1] = budget;
    return &data_[offset(size_ - 1)];
  }

  // Puts in place of each entry its sums with these vectors, in Gray order. Needs room.
  void expand(const Limb* vectors, int count) {
    const int entries = std::exchange(size_, size_ << count);
    if (offset(size_) > data_.size()) data_.resize(2 * offset(size_));
    const int width = width_;
    for (int entry = entries - 1; entry >= 0; --entry) {
      Limb* sum = &data_[offset(entry << count)];
      copy_limbs(word(entry), width + 1, sum);
      for (int step = 1; step < 1 << count; ++step, sum += width + 1) {
        const Limb* vector = vectors + (__builtin_ctz(step) * width);
        for (int k = 0; k < width; ++k) {
          Limb limb = sum[k] ^ vector[k];
          asm("" : "+r"(limb));  // as in copy_limbs
          sum[width + 1 + k] = limb;
        }
        sum[(2 * width) + 1] = sum[width];
      }
    }
  }

  [[nodiscard]] const Limb* word(int entry) const { return data_.data() + offset(entry); }
  [[nodiscard]] const Limb* state(int entry) const { return word(entry) + word_limbs_; }
  [[nodiscard]] int budget(int entry) const { return static_cast<int>(word(entry)[width_]); }

 private:
  static constexpr std::size_t kFirstLimbs = 64;

  [[nodiscard]] std::size_t offset(int entry) const {
    return static_cast<std::size_t>(entry) * (width_ + 1);
  }

  int word_limbs_ = 0;
  int width_ = 0;
  int size_ = 0;
  int limit_ = 0;
  std::vector<Limb> data_;
};

}  // namespace polarspectrum
