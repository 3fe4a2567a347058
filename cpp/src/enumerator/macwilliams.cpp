#include "enumerator/macwilliams.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <cmath>
#include <numeric>
#include <tuple>
#include <type_traits>

#include "polarspectrum/form.hpp"
#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

// The coefficients of (1 - y)^ones (1 + y)^(length - ones), up to `degree`. On the way, values
// reach 2 * length times the largest binomial coefficient of `length` up to that degree.
template <class Integer>
std::vector<Integer> krawtchouk(int length, int ones, int degree) {
  constexpr int kStepsPerInterruptCheck = 1024;
  std::vector<Integer> values(std::min(degree, length) + 1);
  values[0] = 1;
  for (int k = 0; k + 1 < static_cast<int>(values.size()); ++k) {
    Integer next = values[k] * (length - (2 * ones));
    if (k > 0) next -= values[k - 1] * (length - k + 1);
    values[k + 1] = next / (k + 1);
    if ((k + 1) % kStepsPerInterruptCheck == 0) check_interrupt();
  }
  return values;
}

// The greatest common divisor of the prices: polynomials are kept in powers of X^unit.
int unit_of(const Partition& partition) {
  int unit = 0;
  for (const Partition::Group& group : partition.groups) unit = std::gcd(unit, group.price);
  return unit == 0 ? kMaxLength + 1 : unit;
}

// Bits that hold any value on the way. A coefficient of a cell's product is at most the number of
// sets of at most t of the n positions, which is below both 2^n and (e n / t)^t.
double bits_needed(const Partition& partition, int budget, double dual_words) {
  double positions = 0;
  for (const Partition::Group& group : partition.groups) positions += group.count;
  const int most = partition.groups.empty() ? 0 : budget / partition.groups[0].price;
  double sets = positions;
  if (most > 0 && most < positions) sets = std::min(sets, most * std::log2(3 * positions / most));
  return sets + std::log2(std::max(dual_words, 2 * positions)) + 1;
}

template <class Integer>
class Expansion {
 public:
  void add(const Partition& partition, const Cell* begin, const Cell* end, int budget,
           Totals& totals) {
    partition_ = &partition;
    unit_ = unit_of(partition);
    degree_ = budget / unit_;
    const int groups = static_cast<int>(partition.groups.size());
    radix_.assign(groups + 1, 1);
    for (int g = 0; g < groups; ++g) {  // radices past the largest index only see zero digits
      radix_[g + 1] = std::min(radix_[g] * (partition.groups[g].count + 1), Limb{1} << 32);
    }
    if (static_cast<int>(sums_.size()) <= groups) sums_.resize(groups + 1);
    sum_cells(groups, begin, end);
    for (int k = 0; k < static_cast<int>(sums_[groups].size()); ++k) {
      const Integer& value = sums_[groups][k];
      if (value == 0) continue;
      using Argument = std::conditional_t<std::is_same_v<Integer, BigInt>, const BigInt&, Wide>;
      totals.add(partition.weight + (k * unit_), static_cast<Argument>(value), partition.exponent);
    }
  }

 private:
  // Sets sums_[groups] to the sum of the cells' products over the first `groups` groups. The cells
  // agree in all later digits, and a shared digit's factor is applied once.
  void sum_cells(int groups, const Cell* begin, const Cell* end) {
    std::vector<Integer>& sum = sums_[groups];
    sum.assign(groups == 0 ? 1 : degree_ + 1, 0);
    if (groups == 0) {
      sum[0] = begin->count;
      return;
    }
    const Partition::Group group = partition_->groups[groups - 1];
    const int step = group.price / unit_;
    while (begin != end) {
      const Limb rest = begin->index / radix_[groups - 1];
      const Limb limit = (rest + 1) * radix_[groups - 1];
      const Cell* stop = std::find_if(begin, end, [=](Cell cell) { return cell.index >= limit; });
      sum_cells(groups - 1, std::exchange(begin, stop), stop);
      const std::vector<Integer>& inner = sums_[groups - 1];
      const auto& factor = factor_of(group.count, rest % (group.count + 1), degree_ / step);
      for (int i = 0; i < static_cast<int>(inner.size()); ++i) {
        if (inner[i] == 0) continue;
        const int terms = std::min((degree_ - i) / step, group.count);
        for (int k = 0; k <= terms; ++k) sum[i + (k * step)] += inner[i] * factor[k];
        if constexpr (std::is_same_v<Integer, BigInt>) check_interrupt();
      }
    }
  }

  const std::vector<Integer>& factor_of(int length, Limb ones, int degree) {
    constexpr std::size_t kKeptValues = std::size_t{1} << 16;
    if (values_kept_ > kKeptValues) {
      factors_.clear();
      values_kept_ = 0;
    }
    std::vector<Integer>& factor = factors_[(ones << 16) | length];
    if (static_cast<int>(factor.size()) <= std::min(degree, length)) {
      factor = krawtchouk<Integer>(length, static_cast<int>(ones), degree);
      values_kept_ += factor.size();
    }
    return factor;
  }

  const Partition* partition_ = nullptr;
  int unit_ = 1;
  int degree_ = 0;
  std::vector<Limb> radix_;
  std::vector<std::vector<Integer>> sums_;
  boost::unordered_flat_map<Limb, std::vector<Integer>> factors_;
  std::size_t values_kept_ = 0;
};

}  // namespace

double expansion_work(const Partition& partition, int w_end) {
  constexpr double kPerCell = 60;
  constexpr int kFewTerms = 10;
  if (partition.groups.empty()) return kPerCell;
  const int budget = w_end - partition.weight;
  const Partition::Group cheapest = partition.groups[0];
  const double terms = std::min(budget / cheapest.price, cheapest.count);
  const auto groups = static_cast<double>(partition.groups.size());
  if (terms < kFewTerms) return kPerCell + (2 * terms * groups);
  const double limbs = bits_needed(partition, budget, 1) / kLimbBits;
  if (limbs < 2) return kPerCell + (2 * terms * groups);
  // Unbounded integers: a cell may cost a whole product of polynomials.
  return (60 + (limbs * limbs / 2)) * terms * (1 + (terms * (groups - 1) / 4));
}

void expand(const std::vector<Partition>& partitions, std::vector<Cell> cells, int w_end,
            Totals& totals) {
  std::sort(cells.begin(), cells.end(), [](const Cell& a, const Cell& b) {
    return std::tie(a.partition, a.index) < std::tie(b.partition, b.index);
  });
  Expansion<std::int64_t> narrow;
  Expansion<Wide> wide;
  Expansion<BigInt> unbounded;
  for (const Cell* next = cells.data(); next != cells.data() + cells.size();) {
    const Cell* first = next;
    double dual_words = 0;
    for (; next != cells.data() + cells.size() && next->partition == first->partition; ++next) {
      dual_words += std::abs(static_cast<double>(next->count));
    }
    const Partition& partition = partitions[first->partition];
    const int budget = w_end - partition.weight;
    if (const double bits = bits_needed(partition, budget, dual_words); bits < 63) {
      narrow.add(partition, first, next, budget, totals);
    } else if (bits < 127) {
      wide.add(partition, first, next, budget, totals);
    } else {
      unbounded.add(partition, first, next, budget, totals);
    }
  }
}

std::optional<Counts> dual_spectrum(const Counts& counts, int length, int dimension, int w_end) {
  std::vector<BigInt> sums(w_end + 1);
  for (const auto& [weight, count] : counts) {
    check_interrupt();
    const std::vector<BigInt> factors = krawtchouk<BigInt>(length, weight, w_end);
    for (int k = 0; k <= w_end; ++k) sums[k] += count * factors[k];
  }
  Counts spectrum;
  for (int k = 0; k <= w_end; ++k) {
    if (sums[k] == 0) continue;
    if (sums[k] < 0 || static_cast<int>(lsb(sums[k])) < dimension) return std::nullopt;
    spectrum[k] = sums[k] >> dimension;
  }
  return spectrum;
}

}  // namespace polarspectrum
