#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "engine/buffer.hpp"
#include "polarspectrum/bits.hpp"

namespace polarspectrum {

// All the sums of some rows. Those of the first few are tabled and weighed as a batch, and the
// others are added in Gray order.
class Span {
 public:
  static constexpr int kMostTabled = 6;

  std::vector<const Word*> rows;

  void tabulate(int tabled, int words) {
    tabled_ = tabled;
    table_ = planes_in(storage_, 1 << tabled, words);
    for (int w = 0; w < words; ++w) {
      Word* plane = table_.data + (w * table_.stride);
      plane[0] = 0;
      for (int row = 0; row < tabled; ++row) {
        const Word added = rows[row][w];
        for (int i = 0; i < 1 << row; ++i) plane[(1 << row) + i] = plane[i] ^ added;
      }
    }
  }

  // sums[i] is the sum of the terms for the offset plus the rows chosen by the bits of first + i.
  struct Batch {
    Word first;
    const Word* sums;
    int size;
    Word below_limit;  // a mask of the sums
  };

  // Calls visit(batch) for each, until that returns false. Changes `offset`.
  template <class Visit>
  bool weigh(const Kernels& kernels, Word* offset, const std::vector<Term>& terms, Word limit,
             Visit visit) {
    alignas(sizeof(Word) * kBlockWords) std::array<Word, 1 << kMostTabled> sums;
    const Word batches = Word{1} << (rows.size() - tabled_);
    for (Word batch = 0; batch < batches; ++batch) {
      if (batch > 0) add_words(offset, rows[tabled_ + __builtin_ctzll(batch)], table_.words);
      const Word below = kernels.weigh(table_, offset, terms.data(), static_cast<int>(terms.size()),
                                       limit, sums.data());
      if (!visit(Batch{(batch ^ (batch >> 1)) << tabled_, sums.data(), table_.count, below}))
        return false;
    }
    return true;
  }

 private:
  int tabled_ = 0;
  Planes table_{};
  Buffer<Word> storage_;
};

inline void add_terms(const Word* mask, int words, Word factor, std::vector<Term>& terms) {
  for (int k = 0; k < words; ++k) {
    if (mask[k] != 0) terms.push_back({mask[k], factor, k});
  }
}

}  // namespace polarspectrum
