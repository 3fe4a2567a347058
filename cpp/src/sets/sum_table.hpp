#pragma once

#include <cstdint>
#include <vector>

#include "sets/row_sums.hpp"

namespace polarspectrum {

// The sums of `size` rows that lie in one slice, in buckets. It is filled a highest row at a time.
// A slice with more sums than the table may hold is taken in rounds.
class SumTable {
 public:
  struct Contents {
    int size;
    int rows;
    std::uint32_t slice;
    std::int64_t capacity;
  };

  static int rounds(const RowSums& sums, const Contents& contents);

  // Makes room for one round, and leaves the table empty. Returns how many sums it will hold.
  std::int64_t reset(const RowSums& sums, const Contents& contents, int round, int bucket_bits,
                     int limbs);

  // Makes it hold the sums whose rows are all below this one. That is quick if it held fewer.
  void fill_below(int row) {
    if (row != filled_) refill(row);
  }

  [[nodiscard]] SumBuckets buckets() const {
    return {buckets_.data(), filters_.data(), stride_, limbs_};
  }
  [[nodiscard]] std::uint32_t members(std::uint32_t entry) const { return members_[entry]; }

 private:
  void refill(int row);
  template <int kLimbs>
  void add(SumRun run, int begin, int end);
  // Calls each(run) for this round's sums whose highest row is in [from, to).
  template <class Each>
  void each_run(int from, int to, Each each);

  const RowSums* sums_ = nullptr;
  Contents contents_{};
  int limbs_ = 0;
  std::int64_t first_ = 0;   // the number, in the slice, of this round's first sum
  std::int64_t passed_ = 0;  // the number of the next sum
  int filled_ = 0;
  std::size_t stride_ = 0;
  std::vector<Bucket> buckets_;
  std::vector<Limb> filters_;
  std::vector<std::uint32_t> members_;
};

}  // namespace polarspectrum
