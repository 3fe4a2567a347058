#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "polarspectrum/bits.hpp"
#include "simd/buffer.hpp"
#include "tree/kernels/table.hpp"

namespace polarspectrum {

inline Planes planes_in(Buffer<Limb>& scratch, int count, int limbs) {
  const int stride = whole_blocks(count);
  return {at_least(scratch, static_cast<std::size_t>(stride) * limbs), count, limbs, stride};
}

// All the sums of some rows. Those of the first few are tabled and weighed as a batch, and the
// others are added in Gray order.
class Span {
 public:
  static constexpr int kMostTabled = 6;

  std::vector<const Limb*> rows;

  void tabulate(int tabled, int limbs) {
    tabled_ = tabled;
    table_ = planes_in(storage_, 1 << tabled, limbs);
    for (int w = 0; w < limbs; ++w) {
      Limb* plane = table_.data + (w * table_.stride);
      plane[0] = 0;
      for (int row = 0; row < tabled; ++row) {
        const Limb added = rows[row][w];
        for (int i = 0; i < 1 << row; ++i) plane[(1 << row) + i] = plane[i] ^ added;
      }
    }
  }

  // sums[i] is the sum of the terms for the offset plus the rows chosen by the bits of first + i.
  struct Batch {
    Limb first;
    const Limb* sums;
    int size;
    Limb below_limit;  // a mask of the sums
  };

  // Calls each(batch) for each, until that returns false. Changes `offset`.
  template <class Each>
  bool weigh(const TreeKernels& kernels, Limb* offset, const std::vector<Term>& terms, Limb limit,
             Each each) {
    alignas(sizeof(Limb) * kBlockLimbs) std::array<Limb, 1 << kMostTabled> sums;
    const Limb batches = Limb{1} << (rows.size() - tabled_);
    for (Limb batch = 0; batch < batches; ++batch) {
      if (batch > 0) add_limbs(offset, rows[tabled_ + __builtin_ctzll(batch)], table_.limbs);
      const Limb below = kernels.weigh(table_, offset, terms.data(), static_cast<int>(terms.size()),
                                       limit, sums.data());
      if (!each(Batch{(batch ^ (batch >> 1)) << tabled_, sums.data(), table_.count, below}))
        return false;
    }
    return true;
  }

 private:
  int tabled_ = 0;
  Planes table_{};
  Buffer<Limb> storage_;
};

inline void add_terms(const Limb* mask, int limbs, Limb factor, std::vector<Term>& terms) {
  for (int k = 0; k < limbs; ++k) {
    if (mask[k] != 0) terms.push_back({mask[k], factor, k});
  }
}

}  // namespace polarspectrum
