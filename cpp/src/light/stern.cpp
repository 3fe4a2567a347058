#include "light/stern.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "code/elimination.hpp"
#include "code/transpose.hpp"
#include "simd/dispatch.hpp"

namespace polarspectrum {
namespace {

// For sums of 1, 2 and 3 rows, the most rows in a half: its table then stays in the cache.
constexpr std::array kMostHalfRows{8192, 360, 72};

constexpr int index_bits(int size) { return size == 1 ? 16 : 10; }

}  // namespace

Work SternSearch::setup_work(const Form& form) {
  const Work rows = form.dimension();
  return 5000 + (form.mother_length() * (100 + (rows / 3) + (rows * rows / 4000)));
}

SternSearch::SternSearch(SentCode code, std::uint64_t seed)
    : kernels_(kernels_named<SetsKernels>("")),
      code_(std::move(code)),
      random_(seed),
      order_(code_.columns()) {
  std::iota(order_.begin(), order_.end(), 0);
  shuffle_first(order_, code_.columns());
  Reduced basis = reduced_echelon(code_.rows, order_);
  pivots_ = std::move(basis.pivots);
  const BitMatrix columns = transposed(basis.rows);
  BitMatrix kept(0, columns.columns());
  auto pivot = pivots_.begin();
  for (const int column : order_) {
    if (pivot != pivots_.end() && *pivot == column) {
      ++pivot;
      continue;
    }
    others_.push_back(column);
    std::copy(columns[column], columns[column + 1], kept.add_row());
  }
  if (others_.empty()) kept.add_row();  // a zero column, so that a row has a limb
  rest_ = transposed(kept);
  sum_.resize(rest_.limbs());
  order_.resize(rest_.rows());
  std::iota(order_.begin(), order_.end(), 0);
}

void SternSearch::shuffle_first(std::vector<int>& items, int count) {
  const int size = static_cast<int>(items.size());
  for (int k = 0; k < std::min(count, size); ++k) std::swap(items[k], items[k + below(size - k)]);
}

// Takes the shape with the best chance for its work. It uses only arithmetic that is the same
// everywhere, so that a seed repeats.
void SternSearch::aim_at(int w_end) {
  constexpr double kLongStep = 5e6;  // longer ones count for less, since a step is never cut up
  aim_ = w_end;
  std::vector<int> copies = code_.copies;
  std::sort(copies.begin(), copies.end());
  std::partial_sum(copies.begin(), copies.end(), copies.begin());
  most_ones_ =
      static_cast<int>(std::upper_bound(copies.begin(), copies.end(), w_end) - copies.begin());

  // Pairs are first compared on a few limbs. Most light words have no more than their share of ones
  // there, and a deviation. A random pair shows 24 to a limb, give or take 2.5, less the window's.
  bool is_sharp = false;
  for (filter_limbs_ = 0; !is_sharp && filter_limbs_ < std::min(rest_.limbs(), kMostFilterLimbs);) {
    const double share = 1.0 * most_ones_ * kLimbBits * ++filter_limbs_ / rest_.columns();
    filter_limit_ = std::min(most_ones_ - 1, static_cast<int>(share + std::sqrt(share) + 1));
    is_sharp = filter_limit_ + 3 + (8 * std::sqrt(filter_limbs_)) <= 24 * filter_limbs_;
  }

  const int rows = rest_.rows();
  const int columns = rest_.columns();
  const int ones = std::max(std::min(most_ones_, columns / 2), 2);
  // So many swaps are likely to move one of a word's ones into the set.
  const int swaps = std::min(1 + (columns / ones), 32);
  const double pair_work = filter_limbs_ * (filter_limit_ < 20 * filter_limbs_ ? 0.5 : 3);
  double best = -1;
  double pattern = 1;  // in proportion, the chance that a word has its ones in the set at one sum
  for (int size = 1; size <= 3 && 2 * size <= ones; ++size) {
    const int half = std::min((rows + 1) / 2, kMostHalfRows[size - 1]);
    const double sums = choose(half + size, size);
    const double listing = 500 + (rows * (15 + (swaps * (2 + (0.3 * rest_.limbs()))))) +
                           (sums * (5 + (5 * filter_limbs_)));
    for (const int moved : {(2 * size) - 2, (2 * size) - 1}) {
      pattern *= (ones - moved) / (columns - ones + moved + 2.0);
    }
    double chance = pattern * choose(half, size) * choose(half, size);
    for (int window = 0; window <= std::min(columns - 1, 18); ++window) {
      const double buckets = power_of_two(window);
      const double work = listing + buckets + (pair_work * sums * sums / buckets);
      if (const double merit = chance / (work * (work + kLongStep)); merit > best) {
        best = merit;
        shape_ = {size, half, window, swaps, work};
      }
      chance *= 1 - (static_cast<double>(ones - (2 * size)) / (columns - window));
    }
  }
}

// A step meets a word that has a full sum's ones in each half, and its others beside the window.
int SternSearch::reach(Work work) const {
  constexpr double kMeetings = 10;  // expected, where independent steps would need 2.3 for 90%
  if (aim_ < 0) return 0;
  const int in_set = 2 * shape_.size;
  const int beside = rest_.columns() - shape_.window;
  const double sums = choose(shape_.rows, shape_.size);
  double meetings =
      static_cast<double>(work) / shape_.work * sums * sums / choose(code_.columns(), in_set);
  int most = 0;
  for (int ones = in_set; ones < std::min(code_.columns(), in_set + beside); ++ones) {
    if (meetings >= kMeetings) most = ones;
    meetings *= (beside + in_set - ones) * (ones + 1.0) /
                ((code_.columns() - ones) * (ones + 1.0 - in_set));
  }
  return most * code_.least_copies();
}

void SternSearch::swap_pivot() {
  const int row = below(rest_.rows());
  const int limbs = rest_.limbs();
  std::copy_n(rest_[row], limbs, sum_.data());
  int skipped = kernels_.ones_under(sum_.data(), sum_.data(), limbs);
  if (skipped == 0) return;
  skipped = below(skipped);
  int column = 0;
  for_each_bit(sum_.data(), limbs, [&](int bit) { column = skipped-- == 0 ? bit : column; });
  flip_bit(sum_.data(), column);  // the old pivot takes this place, and has a one in the same rows
  for (int other = 0; other < rest_.rows(); ++other) {
    if (other != row && test_bit(rest_[other], column)) add_limbs(rest_[other], sum_.data(), limbs);
  }
  std::swap(pivots_[row], others_[column]);
}

// Each half ends with zero rows, which fill up the sums of fewer rows.
void SternSearch::draw_halves() {
  const int rows = rest_.rows();
  shuffle_first(order_, 2 * shape_.rows);
  const int start = below(rest_.columns() - std::max(shape_.window, 1) + 1);
  const int shift = start % kLimbBits;
  const int count = shape_.rows + shape_.size;
  for (int side = 0; side < 2; ++side) {
    summaries_.assign(count, Summary{0, 0, 0, {}});
    for (int k = 0; k < std::min(shape_.rows, rows - (side * shape_.rows)); ++k) {
      const Limb* row = rest_[order_[(side * shape_.rows) + k]];
      Limb key = row[start / kLimbBits] >> shift;
      if (shift + shape_.window > kLimbBits) key |= row[(start / kLimbBits) + 1] << (64 - shift);
      summaries_[k].bucket = static_cast<std::uint32_t>(key & low_bits(shape_.window));
      std::copy_n(row, filter_limbs_, summaries_[k].filter.begin());
    }
    halves_[side].reset(summaries_, count, shape_.size - 1 + side, 0, filter_limbs_,
                        index_bits(shape_.size));
  }
  table_.reset(halves_[0], {shape_.size, count, 0, INT32_MAX}, 0, shape_.window, filter_limbs_);
  table_.fill_below(count);
}

Work SternSearch::confirm(std::uint32_t left, std::uint32_t right, const int& w_end,
                          const Found& found) {
  const int limbs = rest_.limbs();
  const int bits = index_bits(shape_.size);
  std::array<int, 2 * kMostHalfRows.size()> members{};
  int count = 0;
  int weight = 0;
  std::fill(sum_.begin(), sum_.end(), 0);
  for (int k = 0; k < 2 * shape_.size; ++k) {
    const int index =
        static_cast<int>((k % 2 == 0 ? left : right) >> (k / 2 * bits) & low_bits(bits));
    const int place = index + (k % 2 * shape_.rows);
    if (index >= shape_.rows || place >= rest_.rows()) continue;
    add_limbs(sum_.data(), rest_[order_[place]], limbs);
    members[count] = pivots_[order_[place]];
    weight += code_.copies[members[count++]];
  }
  const int ones = count + kernels_.ones_under(sum_.data(), sum_.data(), limbs);
  const Work work = 50 + (3 * limbs);
  if (count == 0 || ones > most_ones_) return work;
  for_each_bit(sum_.data(), limbs, [&](int bit) { weight += code_.copies[others_[bit]]; });
  if (weight > w_end) return work + ones;

  const int size = static_cast<int>(code_.column_at.size());
  std::vector<Limb> word(code_.rows.limbs());
  std::vector<Limb> x(limbs_for(size));
  for (int k = 0; k < count; ++k) flip_bit(word.data(), members[k]);
  for_each_bit(sum_.data(), limbs, [&](int bit) { flip_bit(word.data(), others_[bit]); });
  code_.spread(word.data(), x.data());
  return work + size + found(x.data(), weight);
}

Work SternSearch::step(const int& w_end, const Found& found) {
  constexpr int kChunk = 256;
  check_interrupt();
  if (w_end != aim_) aim_at(w_end);
  for (int swap = 0; swap < shape_.swaps; ++swap) swap_pivot();
  draw_halves();

  // Sparse rows crowd into few buckets, and a subcode can have a great many light words. So a step
  // ends once it has taken several times what it should.
  const auto modelled = static_cast<Work>(shape_.work);
  const Work allowed = (4 * modelled) + 100'000;
  Work spent = 0;
  const Summary nothing = halves_[1].nothing();
  SumRun run = halves_[1].run(nothing, 0, shape_.rows + shape_.size);
  auto hit = [&](int sum, std::uint32_t entry) {
    spent += spent < allowed ? confirm(table_.members(entry), run.members[sum], w_end, found) : 5;
  };
  const Nearness near{filter_limit_,
                      [](void* finder, int sum, std::uint32_t entry) {
                        (*static_cast<decltype(hit)*>(finder))(sum, entry);
                      },
                      &hit};
  Work pairs = 0;
  for (int left = run.count; left > 0 && spent + (pairs / 4) < allowed; left -= kChunk) {
    run.count = std::min(left, kChunk);
    pairs += kernels_.near_sums(table_.buckets(), run, near);
    run.buckets += run.count;
    run.filters += run.count;
    run.members += run.count;
  }
  return std::max(modelled, pairs / 4) + spent;
}

}  // namespace polarspectrum
