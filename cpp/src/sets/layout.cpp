#include "sets/layout.hpp"

#include <algorithm>
#include <cmath>

#include "run/work.hpp"

namespace polarspectrum {
namespace {

constexpr int kMostSliceBits = 12;
constexpr int kMostEndsBits = 20;  // a list keeps one end for each slice and row
constexpr int kMostTailBits = 19;
constexpr int kMostRunPairBits = 18;

// The longest tail whose list saves more runs than it costs.
int best_tail(int rows, int size, double slices, double most_listed, int dimension) {
  constexpr double kEntriesPerRun = 6;
  int tail = 0;
  while (tail + 1 < size && (tail + 1) * member_bits(dimension) <= kMemberBits) {
    const double listed = choose(rows, tail + 1);
    if (listed > most_listed) break;
    if (listed > kEntriesPerRun * slices * choose(rows - tail, size - tail)) break;
    ++tail;
  }
  return tail;
}

// About the chance of at most `limit` successes in `trials`.
double lower_tail(int trials, double chance, int limit) {
  const double mean = trials * chance;
  if (limit + 0.5 >= mean) return 1;
  const double share = (limit + 0.5) / trials;
  const double divergence =
      (share * std::log(share / chance)) + ((1 - share) * std::log((1 - share) / (1 - chance)));
  return 0.5 * std::erfc(std::sqrt(trials * divergence));
}

}  // namespace

double choose(int n, int k) {
  if (k < 0 || k > n) return 0;
  k = std::min(k, n - k);
  double ways = 1;
  for (int i = 0; i < k && ways < kNever; ++i) ways = ways * (n - i) / (i + 1);
  return std::min(ways, kNever);
}

SweepLayout::SweepLayout(const Sweep& sweep, int mask_size, int dimension, int room_bits,
                         int table_bits) {
  const double tabled = choose(sweep.table_rows, sweep.tabled);
  const int most_slice_bits =
      std::min({mask_size, kMostSliceBits,
                std::min(kMostEndsBits, table_bits + 1) - member_bits(dimension)});
  while (slice_bits < most_slice_bits && tabled > power_of_two(room_bits + slice_bits)) {
    ++slice_bits;
  }
  const double slices = power_of_two(slice_bits);
  const double held = std::min(tabled / slices, power_of_two(table_bits));
  while (slice_bits + bucket_bits < mask_size && power_of_two(bucket_bits + 1) <= held) {
    ++bucket_bits;
  }
  const double most_listed = power_of_two(std::min(kMostTailBits, table_bits));
  // A worker cannot stop within a run, so runs are kept short.
  const double longest_run = power_of_two(kMostRunPairBits + bucket_bits) / std::max(held, 1.0);
  stream_tail = best_tail(sweep.cut, sweep.streamed, slices,
                          std::min(most_listed, longest_run * slices), dimension);
  table_tail = best_tail(sweep.table_rows, sweep.tabled, 2 * slices, most_listed, dimension);
}

bool can_table(const Sweep& sweep, int dimension, int table_bits) {
  return sweep.tabled * member_bits(dimension) <= kMemberBits &&
         choose(sweep.table_rows, sweep.tabled) <= power_of_two(table_bits + kMostSliceBits + 1);
}

Filter::Filter(int bits, int limit, int word_limbs) : pair_work(kNever) {
  const double hit_work = kHitWork + (2 * word_limbs);
  const int most = std::clamp((bits + 31) / 32, 1, kMostFilterLimbs);
  for (int tried = std::min(1 + (limit / 24), most); tried <= most; ++tried) {
    const double comparing = kPairWork * (0.3 + (0.7 * tried));
    if (comparing > pair_work) break;
    const int lanes = std::min(bits, 32 * tried);
    const int doubled = std::min(bits - lanes, lanes);
    const double passing =
        lanes == 0 ? 1 : lower_tail(lanes, 0.5 + (0.25 * doubled / lanes), limit);
    if (const double work = comparing + (passing * hit_work); work < pair_work) {
      pair_work = work;
      limbs = tried;
    }
  }
}

double cache_factor(double sums, int filter_limbs) {
  constexpr double kCachedBytes = 4e5;
  constexpr double kLastCacheBytes = 4e6;  // a probe in a table of 17 MB took 40 to 60 ns
  const double bytes = sums * (8 + (8 * filter_limbs));
  const auto doublings = [&](double size) { return bytes > size ? std::log2(bytes / size) : 0; };
  return 1 + (0.4 * doublings(kCachedBytes)) + (4 * doublings(kLastCacheBytes));
}

double list_work(const Sweep& sweep, const SweepLayout& layout, const Filter& filter,
                 int table_bits) {
  constexpr double kSetupWork = 400;
  constexpr double kRowWork = 20;
  const double slices = power_of_two(layout.slice_bits);
  const double tabled = choose(sweep.table_rows, sweep.tabled);
  const double rounds = std::ceil(tabled / slices / power_of_two(table_bits));
  const double per_sum =
      (0.7 + (0.3 * filter.limbs)) * cache_factor(tabled / slices / rounds, filter.limbs);
  const double listed =
      choose(sweep.cut, layout.stream_tail) + choose(sweep.table_rows, layout.table_tail);
  const double runs =
      choose(sweep.cut - layout.stream_tail, sweep.streamed - layout.stream_tail) +
      (2 * choose(sweep.table_rows - layout.table_tail, sweep.tabled - layout.table_tail));
  return kSetupWork + (kRowWork * (sweep.cut + sweep.table_rows)) +
         (kRunWork * slices * rounds * runs) + (kEntryWork * per_sum * (tabled + (2 * listed))) +
         (kProbeWork * per_sum * rounds * choose(sweep.cut, sweep.streamed));
}

double covered_sums(const Sweep& sweep, int dimension) {
  const int ones = sweep.streamed + sweep.tabled;
  double sums = 0;
  for (int before = sweep.streamed; before <= (sweep.exact ? sweep.streamed : ones); ++before) {
    sums += choose(sweep.cut, before) * choose(dimension - sweep.cut, ones - before);
  }
  return sums;
}

}  // namespace polarspectrum
