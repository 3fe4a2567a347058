#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "sets/layout.hpp"
#include "simd/buffer.hpp"

namespace polarspectrum {

// What matching needs of a sum of rows. All of it is linear, but for the rows' numbers.
struct Summary {
  std::uint32_t slice = 0;
  std::uint32_t bucket = 0;
  std::uint32_t members = 0;  // packed, the first row highest; those that do not fit are lost
  std::array<Limb, kMostFilterLimbs> filter;
};

// The sums of some rows, a slice at a time. A sum names its rows from the highest down. The last
// few are its tail, and all tails are listed, by slice and then by their highest row. So the sums
// of one slice that share their first rows are one run of that list, plus an offset.
class RowSums {
 public:
  // Of the first `count` of these rows.
  void reset(std::vector<Summary>& rows, int count, int tail, int slice_bits, int limbs,
             int bits_per_member);

  [[nodiscard]] int tail() const { return tail_; }

  // The sums in this slice of `offset` and a tail whose rows are all below `below`.
  [[nodiscard]] SumRun run(const Summary& offset, std::uint32_t slice, int below) const {
    const std::uint32_t* ends = &ends_[(slice ^ offset.slice) * (count_ + 2)];
    return {buckets_.data() + ends[0],
            filters_.data() + ends[0],
            members_.data() + ends[0],
            buckets_.size(),
            static_cast<int>(ends[below + 1] - ends[0]),
            offset.bucket,
            offset.filter.data(),
            offset.members << (tail_ * member_bits_ % kMemberBits)};
  }

  void add_row(const Summary& sum, int row, Summary& extended) const {
    const Summary& added = rows_[row];
    extended.slice = sum.slice ^ added.slice;
    extended.bucket = sum.bucket ^ added.bucket;
    extended.members = (sum.members << member_bits_) | row;
    for (int k = 0; k < limbs_; ++k) extended.filter[k] = sum.filter[k] ^ added.filter[k];
  }

  [[nodiscard]] Summary nothing() const {
    Summary sum;
    std::fill_n(sum.filter.begin(), limbs_, 0);
    return sum;
  }

  // Calls each(sum, lowest) for `sum` plus `more` rows, from `below` down to no less than `least`.
  // The order is that of the rows' numbers.
  template <class Each>
  void extend(const Summary& sum, int below, int more, int least, Each& each) const {
    if (more == 0) return each(sum, below);
    Summary extended;
    for (int row = least + more - 1; row < below; ++row) {
      add_row(sum, row, extended);
      more == 1 ? each(extended, row) : extend(extended, row, more - 1, least, each);
    }
  }

 private:
  std::vector<Summary> rows_;
  int count_ = 0;
  int tail_ = 0;
  int limbs_ = 0;
  int member_bits_ = 0;
  // For each slice, where it begins, and then where the tails below each row end.
  std::vector<std::uint32_t> ends_;
  std::vector<std::uint32_t> places_;
  std::vector<std::uint32_t> buckets_;
  std::vector<std::uint32_t> members_;
  std::vector<Limb> filters_;
};

}  // namespace polarspectrum
