// With few residual checks: sum over the words that they span. A set e meets r checks if the mean
// of (-1)^(h . e + parity of h) over their 2^r sums h is 1, and otherwise that mean is 0. Summed
// over e, each h gives a product that depends only on its number of ones at each price. The
// accumulator collects those numbers and expands the products later. With no check, this is the
// paper's product.

#include <algorithm>
#include <utility>

#include "tree/ways/way.hpp"

namespace polarspectrum {
namespace {

constexpr int kMostChecks = 40;
constexpr double kMostCells = 4e9;
constexpr double kMostDenseCells = 1 << 16;

double cells_of(const Survey& survey) {
  double cells = 1;
  for (int c = 0; c < survey.class_count; ++c) cells *= survey.classes[c].count + 1;
  return cells;
}

bool is_dense(double cells, double words) { return cells <= std::min(8 * words, kMostDenseCells); }

// Most codes have a check on all positions. If it is left on the paid ones, the dual words come in
// complementary pairs, and only one of each is weighed.
int halving_checks(const Visit& visit) {
  const Limb* paid = visit.survey.paid;
  return visit.residual.count() > 1 &&
                 std::equal(paid, paid + visit.node->limbs, visit.residual.check(0))
             ? 1
             : 0;
}

class DualSum final : public Way {
 public:
  using Way::Way;

  [[nodiscard]] bool applies(const Visit& visit) const override {
    if (visit.list != nullptr) return false;
    const int checks = visit.residual.independent() ? visit.residual.count() : 0;
    return checks == 0 || (checks < kMostChecks && cells_of(visit.survey) <= kMostCells);
  }

  [[nodiscard]] double estimate(const Visit& visit, double /*best*/) const override {
    const Residual& residual = visit.residual;
    if (residual.independent())
      return summing_work(visit, residual.count() - halving_checks(visit));
    // The words that remain on the paid positions have no more dimensions than the node's.
    const int fewest_checks = std::max(visit.survey.paid_count - visit.node->infos, 0);
    const double preparing =
        residual.known() ? residual.reduction_work() : visit.residual_work(space_);
    return preparing + summing_work(visit, fewest_checks);
  }

  bool prepare(Visit& visit) override {
    return visit.find_residual(space_) || visit.residual.reduce(space_);
  }

  bool run(Visit& visit) override {
    Residual& residual = visit.residual;
    space_.charge(summing_work(visit, residual.count() - halving_checks(visit)));
    const int exponent = residual.nullity() + visit.doublings - residual.count();
    const std::uint32_t partition =
        space_.accumulator.partition_of(visit.weight(0), exponent, visit.survey);
    if (residual.count() == 0) {
      space_.accumulator.add_dual_words(partition, 0, 1);
    } else {
      sum_span(visit, partition);
    }
    return true;
  }

 private:
  [[nodiscard]] double summing_work(const Visit& visit, int checks) const {
    const int classes = visit.survey.class_count;
    // The more prices, the less often a cell is met again before it is expanded.
    const double per_cell = 6 + (6 * classes * classes);
    if (checks == 0) return 25 + per_cell;
    const double words = power_of_two(checks);
    const double cells = cells_of(visit.survey);
    if (cells > kMostCells) return kNever;
    const double weighing = words * (0.5 + (0.2 * classes * visit.node->limbs * space_.block_work));
    if (!is_dense(cells, words)) return 60 + weighing + (words * per_cell);
    return 60 + weighing + cells + (std::min(words, cells / (2 << classes)) * per_cell);
  }

  // Orders the checks so that only the last can be odd. Returns its bit if it is, otherwise 0.
  Limb choose_rows(Residual& residual, int first) {
    const Limb* odd = nullptr;
    span_.rows.clear();
    for (int k = first; k < residual.count(); ++k) {
      if (residual.is_odd(k)) {
        if (odd == nullptr) {
          odd = residual.check(k);
          continue;
        }
        add_limbs(residual.check(k), odd, residual.stride());
      }
      span_.rows.push_back(residual.check(k));
    }
    const int even = static_cast<int>(span_.rows.size());
    span_.tabulate(std::min(even, Span::kMostTabled), residual.stride() - 1);
    if (odd == nullptr) return 0;
    span_.rows.push_back(odd);
    return Limb{1} << even;
  }

  void sum_span(Visit& visit, std::uint32_t partition) {
    const int limbs = visit.node->limbs;
    const int halved = halving_checks(visit);
    const int complement_sign = visit.residual.is_odd(0) ? -1 : 1;
    const Limb odd_row = choose_rows(visit.residual, halved);
    Limb cells = 1;
    terms_.clear();
    for (int c = 0; c < visit.survey.class_count; ++c) {
      add_terms(visit.survey.classes[c].positions, limbs, cells, terms_);
      cells *= visit.survey.classes[c].count + 1;
    }
    offset_.assign(limbs, 0);
    const auto sum_by = [&](auto add) {
      span_.weigh(space_.kernels, offset_.data(), terms_, 0, [&](const Span::Batch& batch) {
        const int sign = (batch.first & odd_row) != 0 ? -1 : 1;
        for (int i = 0; i < batch.size; ++i) add(batch.sums[i], sign);
        return true;
      });
    };
    const auto record = [&](Limb cell, std::int64_t count) {
      space_.accumulator.add_dual_words(partition, static_cast<std::uint32_t>(cell), count);
      if (halved == 0) return;
      space_.accumulator.add_dual_words(partition, static_cast<std::uint32_t>(cells - 1 - cell),
                                        complement_sign * count);
    };
    if (!is_dense(static_cast<double>(cells), power_of_two(visit.residual.count() - halved))) {
      sum_by(record);
      return;
    }
    std::int64_t* dense = at_least(dense_, cells);
    sum_by([dense](Limb cell, int sign) { dense[cell] += sign; });
    for (Limb cell = 0; cell < cells; ++cell) {
      if (dense[cell] != 0) record(cell, std::exchange(dense[cell], 0));
    }
  }

  Span span_;
  std::vector<Term> terms_;
  std::vector<Limb> offset_;
  std::vector<std::int64_t> dense_;
};

}  // namespace

std::unique_ptr<Way> make_dual_sum(Workspace& space) { return std::make_unique<DualSum>(space); }

}  // namespace polarspectrum
