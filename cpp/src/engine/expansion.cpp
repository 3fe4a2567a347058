#include "engine/expansion.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <cmath>
#include <numeric>
#include <type_traits>

#include "engine/krawtchouk.hpp"
#include "polarspectrum/form.hpp"

namespace polarspectrum {
namespace {

// The greatest common divisor of the prices: polynomials are kept in powers of X^unit.
int unit_of(const Shape& shape) {
  int unit = 0;
  for (const Shape::Group& group : shape.groups) unit = std::gcd(unit, group.price);
  return unit == 0 ? kMaxLength + 1 : unit;
}

// Bits that hold any value on the way. A coefficient of a cell's product is at most the number of
// sets of at most t of the n positions, which is below both 2^n and (e n / t)^t.
double bits_needed(const Shape& shape, int budget, double dual_words) {
  double positions = 0;
  for (const Shape::Group& group : shape.groups) positions += group.count;
  const int most = shape.groups.empty() ? 0 : budget / shape.groups[0].price;
  double sets = positions;
  if (most > 0 && most < positions) sets = std::min(sets, most * std::log2(3 * positions / most));
  return sets + std::log2(std::max(dual_words, 2 * positions)) + 1;
}

template <class Integer>
class Transform {
 public:
  void add(const Shape& shape, const std::vector<Cell>& cells, int budget, Totals& totals) {
    shape_ = &shape;
    unit_ = unit_of(shape);
    degree_ = budget / unit_;
    const int groups = static_cast<int>(shape.groups.size());
    radix_.assign(groups + 1, 1);
    for (int g = 0; g < groups; ++g) {  // radices past the largest index only see zero digits
      radix_[g + 1] = std::min(radix_[g] * (shape.groups[g].count + 1), Word{1} << 32);
    }
    if (static_cast<int>(sums_.size()) <= groups) sums_.resize(groups + 1);
    sum_cells(groups, cells.data(), cells.data() + cells.size());
    for (int k = 0; k < static_cast<int>(sums_[groups].size()); ++k) {
      const Integer& value = sums_[groups][k];
      if (value == 0) continue;
      using Argument = std::conditional_t<std::is_same_v<Integer, BigInt>, const BigInt&, Wide>;
      totals.add(shape.weight + (k * unit_), static_cast<Argument>(value), shape.exponent);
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
    const Shape::Group group = shape_->groups[groups - 1];
    const int step = group.price / unit_;
    while (begin != end) {
      const Word rest = begin->index / radix_[groups - 1];
      const Word limit = (rest + 1) * radix_[groups - 1];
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

  const std::vector<Integer>& factor_of(int length, Word ones, int degree) {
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

  const Shape* shape_ = nullptr;
  int unit_ = 1;
  int degree_ = 0;
  std::vector<Word> radix_;
  std::vector<std::vector<Integer>> sums_;
  boost::unordered_flat_map<Word, std::vector<Integer>> factors_;
  std::size_t values_kept_ = 0;
};

}  // namespace

double expansion_work(const Shape& shape, int w_end) {
  constexpr double kPerCell = 60;
  constexpr int kFewTerms = 10;
  if (shape.groups.empty()) return kPerCell;
  const int budget = w_end - shape.weight;
  const Shape::Group cheapest = shape.groups[0];
  const double terms = std::min(budget / cheapest.price, cheapest.count);
  const auto groups = static_cast<double>(shape.groups.size());
  if (terms < kFewTerms) return kPerCell + (2 * terms * groups);
  const double limbs = bits_needed(shape, budget, 1) / kWordBits;
  if (limbs < 2) return kPerCell + (2 * terms * groups);
  // Unbounded integers: a cell may cost a whole product of polynomials.
  return (60 + (limbs * limbs / 2)) * terms * (1 + (terms * (groups - 1) / 4));
}

struct Expansion::Widths {
  Transform<std::int64_t> narrow;
  Transform<Wide> wide;
  Transform<BigInt> unbounded;
};

Expansion::Expansion(int w_end) : w_end_(w_end), widths_(std::make_unique<Widths>()) {}
Expansion::~Expansion() = default;

void Expansion::add(const Shape& shape, const std::vector<Cell>& cells, Totals& totals) {
  const int budget = w_end_ - shape.weight;
  double dual_words = 0;
  for (const Cell& cell : cells) dual_words += std::abs(static_cast<double>(cell.count));
  const double bits = bits_needed(shape, budget, dual_words);
  if (bits < 63) {
    widths_->narrow.add(shape, cells, budget, totals);
  } else if (bits < 127) {
    widths_->wide.add(shape, cells, budget, totals);
  } else {
    widths_->unbounded.add(shape, cells, budget, totals);
  }
}

}  // namespace polarspectrum
