#include "sets/sum_table.hpp"

#include <algorithm>

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

// The sum of no rows has the highest row -1.
template <class Each>
void each_slice_run(const RowSums& sums, const SumTable::Contents& contents, int from, int to,
                    Each each) {
  auto at_tail = [&](const Summary& sum, int lowest) {
    each(sums.run(sum, contents.slice, lowest));
  };
  const Summary nothing = sums.nothing();
  if (contents.size == 0) {
    if (from < 0) at_tail(nothing, 0);
    return;
  }
  Summary highest;
  for (int row = std::max(from, contents.size - 1); row < to; ++row) {
    sums.add_row(nothing, row, highest);
    sums.extend(highest, row, contents.size - 1 - sums.tail(), sums.tail(), at_tail);
  }
}

}  // namespace

int SumTable::rounds(const RowSums& sums, const Contents& contents) {
  if (choose(contents.rows, contents.size) <= static_cast<double>(contents.capacity)) return 1;
  std::int64_t count = 0;
  each_slice_run(sums, contents, -1, contents.rows, [&](const SumRun& run) { count += run.count; });
  return static_cast<int>((count + contents.capacity - 1) / contents.capacity);
}

template <class Each>
void SumTable::each_run(int from, int to, Each each) {
  each_slice_run(*sums_, contents_, from, to, [&](const SumRun& run) {
    const std::int64_t begin = std::max<std::int64_t>(first_ - passed_, 0);
    const std::int64_t end =
        std::min<std::int64_t>(first_ + contents_.capacity - passed_, run.count);
    passed_ += run.count;
    if (begin < end) each(run, static_cast<int>(begin), static_cast<int>(end));
  });
}

std::int64_t SumTable::reset(const RowSums& sums, const Contents& contents, int round,
                             int bucket_bits, int limbs) {
  check_interrupt();
  sums_ = &sums;
  contents_ = contents;
  limbs_ = limbs;
  first_ = round * contents.capacity;
  passed_ = 0;
  buckets_.assign(std::size_t{1} << bucket_bits, {0, 0});
  each_run(-1, contents.rows, [buckets = buckets_.data()](SumRun run, int begin, int end) {
    for (int i = begin; i < end; ++i) ++buckets[run.buckets[i] ^ run.bucket].end;
  });
  std::uint32_t held = 0;
  for (Bucket& bucket : buckets_) {
    const std::uint32_t count = bucket.end;
    bucket = {held, held};
    held += count;
  }
  stride_ = held + kBlockLimbs;  // the kernel reads past the end of a bucket
  at_least(filters_, stride_ * limbs);
  at_least(members_, held);
  passed_ = 0;
  filled_ = -1;
  return held;
}

// kLimbs is the number of limbs, or 0 for any.
template <int kLimbs>
[[gnu::noinline]] void SumTable::add(SumRun run, int begin, int end) {
  Bucket* buckets = buckets_.data();
  Limb* filters = filters_.data();
  std::uint32_t* members = members_.data();
  const Limb filter = run.filter[0];
  const int limbs = kLimbs > 0 ? kLimbs : limbs_;
  for (int i = begin; i < end; ++i) {
    const std::uint32_t place = buckets[run.buckets[i] ^ run.bucket].end++;
    members[place] = run.members[i] | run.first_members;
    filters[place] = run.filters[i] ^ filter;
    for (int k = 1; k < limbs; ++k) {
      filters[(k * stride_) + place] = run.filters[(k * run.stride) + i] ^ run.filter[k];
    }
  }
}

void SumTable::refill(int row) {
  if (row < filled_) {
    for (Bucket& bucket : buckets_) bucket.end = bucket.begin;
    passed_ = 0;
    filled_ = -1;
  }
  each_run(filled_, row, [&](const SumRun& run, int begin, int end) {
    limbs_ == 1 ? add<1>(run, begin, end) : add<0>(run, begin, end);
  });
  filled_ = row;
}

}  // namespace polarspectrum
