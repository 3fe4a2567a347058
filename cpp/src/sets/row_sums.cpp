#include "sets/row_sums.hpp"

#include <utility>

namespace polarspectrum {

void RowSums::reset(std::vector<Summary>& rows, int count, int tail, int slice_bits, int limbs,
                    int bits_per_member) {
  std::swap(rows_, rows);
  count_ = count;
  tail_ = tail;
  limbs_ = limbs;
  member_bits_ = bits_per_member;
  const std::size_t slices = std::size_t{1} << slice_bits;
  const auto size = static_cast<std::size_t>(choose(count, tail));
  buckets_.resize(size);
  members_.resize(size);
  filters_.resize(size * limbs);
  ends_.resize(slices * (count + 2));
  places_.assign(slices, 0);

  auto tally = [&](const Summary& sum, int /*lowest*/) { ++places_[sum.slice]; };
  if (slices > 1) extend(nothing(), count, tail, 0, tally);
  for (std::uint32_t slice = 0, begin = 0; slice < slices; ++slice) {
    begin += std::exchange(places_[slice], begin);
  }
  const auto mark = [&](int index) {
    for (std::size_t slice = 0; slice < slices; ++slice) {
      ends_[(slice * (count + 2)) + index] = places_[slice];
    }
  };
  auto list = [&](const Summary& sum, int /*lowest*/) {
    const std::uint32_t place = places_[sum.slice]++;
    buckets_[place] = sum.bucket;
    members_[place] = sum.members;
    for (int k = 0; k < limbs; ++k) filters_[(k * size) + place] = sum.filter[k];
  };
  mark(0);
  if (tail == 0) list(nothing(), 0);
  mark(1);
  Summary highest;
  for (int row = 0; row < count; ++row) {
    add_row(nothing(), row, highest);
    if (tail > 0) extend(highest, row, tail - 1, 0, list);
    mark(row + 2);
  }
}

}  // namespace polarspectrum
