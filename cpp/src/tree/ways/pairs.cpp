// With a budget for a few paid positions, and many solutions: enumerate all members of a set but
// two, and count the pairs of columns that complete it by comparing whole vectors of them.

#include <algorithm>

#include "tree/ways/columns.hpp"
#include "tree/ways/histogram.hpp"
#include "tree/ways/way.hpp"

namespace polarspectrum {
namespace {

class Pairs final : public Way {
 public:
  explicit Pairs(Workspace& space) : Way(space), found_(space.tree.w_end()) {}

  [[nodiscard]] bool applies(const Visit& visit) const override {
    const Residual& residual = visit.residual;
    const int fewest_checks =
        residual.known() ? residual.count() : visit.node->checks - visit.survey.free_count;
    return visit.list == nullptr && visit.most_paid >= 2 && visit.most_paid <= kMostEnumerated &&
           fewest_checks <= Columns::kKeyBits;
  }

  [[nodiscard]] double estimate(const Visit& visit, double best) const override {
    double work = visit.residual_work(space_) + Columns::work(visit, space_);
    const double per_call = kCallWork + (0.2 * visit.survey.paid_count);
    work += per_call * sets_within(visit, visit.budget - (2 * visit.survey.classes[0].price),
                                   (best - work) / per_call);
    return work + (pair_work() * sets_within(visit, visit.budget, (best - work) / pair_work()));
  }

  bool prepare(Visit& visit) override { return visit.find_residual(space_); }

  bool run(Visit& visit) override {
    visit_ = &visit;
    columns_.make(visit, space_);
    if (columns_.target == 0) found_.add(0, 1);
    for (int i = 0; i < columns_.count; ++i) {
      if (columns_.keys[i] == columns_.target) found_.add(columns_.prices[i], 1);
    }
    const bool finished = extend(0, columns_.target, 0);
    if (finished) found_.move_to(space_, visit, visit.residual.nullity());
    found_.clear();
    return finished;
  }

 private:
  static constexpr double kCallWork = 20;
  [[nodiscard]] double pair_work() const { return 0.03 * space_.block_work; }

  // Counts the sets that have two or more members from column `from` on.
  bool extend(int from, Columns::Key wanted, int price) {
    const int left = visit_->budget - price;
    const Survey& survey = visit_->survey;
    for (int a = 0, end = 0; a < survey.class_count && 2 * survey.classes[a].price <= left; ++a) {
      const int begin = std::max(end, from);
      end += survey.classes[a].count;
      if (begin < end) count_pairs(a, begin, end, wanted, price);
    }
    if (space_.overdue()) return false;
    for (int i = from; i + 2 < columns_.count && 3 * columns_.prices[i] <= left; ++i) {
      if (!extend(i + 1, wanted ^ columns_.keys[i], price + columns_.prices[i])) return false;
    }
    return true;
  }

  // The pairs whose first member is among the columns [begin, end), the last of class `first`.
  void count_pairs(int first, int begin, int end, Columns::Key wanted, int price) {
    const Columns::Key* keys = columns_.keys.data();
    const PriceClass* classes = visit_->survey.classes;
    const int size = end - begin;
    price += classes[first].price;
    for (int c = first, start = begin; c < visit_->survey.class_count; ++c) {
      if (price + classes[c].price > visit_->budget) break;
      const int others = c == first ? size : classes[c].count;
      const std::int64_t pairs =
          space_.kernels.count_pairs(keys + begin, size, keys + start, others, wanted);
      if (pairs > 0) found_.add(price + classes[c].price, pairs);
      space_.charge(kCallWork + (0.4 * size) +
                    (pair_work() * size * (c == first ? size / 2 : others)));
      start += others;
    }
  }

  Visit* visit_ = nullptr;
  Columns columns_;
  PriceHistogram found_;
};

}  // namespace

std::unique_ptr<Way> make_pairs(Workspace& space) { return std::make_unique<Pairs>(space); }

}  // namespace polarspectrum
