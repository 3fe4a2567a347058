// With many checks and no structure to split along: make the node's generator systematic on its
// dearest positions, where the budget buys few ones, and price the sums of those few rows. With
// room for further bases among the other positions, each takes only a share of the budget.

#include <algorithm>
#include <array>
#include <numeric>

#include "tree/ways/columns.hpp"
#include "tree/ways/histogram.hpp"
#include "tree/ways/thresholds.hpp"
#include "tree/ways/way.hpp"

namespace polarspectrum {
namespace {

class Bases final : public Way {
 public:
  explicit Bases(Workspace& space) : Way(space), found_(space.tree.w_end()) {}

  [[nodiscard]] bool applies(const Visit& visit) const override {
    return visit.list == nullptr && visit.most_paid > 0 &&
           visit.node->size - visit.survey.free_count <= kMostBasisLimbs * kLimbBits &&
           visit.budget / price_unit(visit.survey) <= Thresholds::kMostBudget;
  }

  [[nodiscard]] double estimate(const Visit& visit, double best) const override {
    const Survey& survey = visit.survey;
    const Node& node = *visit.node;
    const int limbs = limbs_for(node.size - survey.free_count);
    const double first = gathering_work(visit) + basis_work(node.infos, limbs);
    if (first >= best) return first;
    const int rank = expected_rank(visit);
    const int checks = std::max(survey.paid_count - rank, 0);
    const int unit = price_unit(survey);
    Thresholds thresholds(visit.budget / unit);
    int c = survey.class_count - 1;
    int left = survey.classes[c].count;
    for (int set = 0; set < sets_for(survey.paid_count, rank); ++set) {
      thresholds.add_set(set == 0 ? first : basis_work(rank, limbs));
      int wanted = rank;
      while (wanted > 0 && c >= 0) {
        const int taken = std::min(wanted, left);
        thresholds.add_positions(survey.classes[c].price / unit, taken, true);
        wanted -= taken;
        left -= taken;
        if (left == 0 && --c >= 0) left = survey.classes[c].count;
      }
      thresholds.add_positions(survey.classes[survey.class_count - 1].price / unit, wanted, false);
    }
    const double work = thresholds.choose(sum_work(visit, limbs));
    if (work >= best || checks > 40) return work;
    const double per_set = kFoundWork / power_of_two(checks);
    return work + (per_set * sets_within(visit, visit.budget, (best - work) / per_set));
  }

  bool run(Visit& visit) override {
    unit_ = price_unit(visit.survey);
    budget_ = visit.budget / unit_;
    const Planes gathered = gather(visit);
    space_.charge(gathering_work(visit) + basis_work(gathered.count, limbs_));
    sum_work_ = sum_work(visit, limbs_);
    unused_.fill(~Limb{0});
    make_basis(gathered, sets_[0]);
    const Planes first = sets_[0].rows;
    for (int k = 0; k < limbs_; ++k) {
      const Limb forbidden = low_bits(std::max(forbidden_ - (k * kLimbBits), 0));
      if ((first.data[(k * first.stride) + first.count - 1] & forbidden) != 0) return true;
    }
    const int nullity =
        static_cast<int>(std::count(leads_.begin(), leads_.begin() + gathered.count - 1, -1));

    // Further bases are made while they promise to pay.
    Thresholds thresholds(budget_);
    const int rank = first.count - 1;
    double work = note(sets_[0], thresholds);
    int count = 1;
    for (; count < sets_for(visit.survey.paid_count, rank) && work > 1.5 * basis_work(rank, limbs_);
         ++count) {
      const Planes last = sets_[count - 1].rows;
      const Planes copy = planes_in(gathered_, last.count, limbs_);
      std::copy_n(last.data, last.stride * limbs_, copy.data);
      space_.charge(basis_work(rank, limbs_));
      make_basis(copy, sets_[count]);
      work = note(sets_[count], thresholds);
    }
    if (work > static_cast<double>(space_.deadline - space_.work)) return false;
    space_.charge(work);
    for (int s = 0; s < count; ++s) sets_[s].threshold = thresholds.of(s);
    for (searched_ = 0; searched_ < count && sets_[searched_].threshold >= 0; ++searched_) search();
    found_.move_to(space_, visit, nullity);
    return true;
  }

 private:
  static constexpr double kFoundWork = 25;
  using Mask = std::array<Limb, kMostBasisLimbs>;

  // Rows in order of charge, and then the target. A row's lead is its own if no earlier set has it.
  struct Set {
    Buffer<Limb> storage;
    Planes rows{};
    std::vector<int> charges;
    std::vector<int> prices;
    Mask leads{};
    Mask own{};
    int threshold = 0;
  };

  static int price_unit(const Survey& survey) {
    int unit = survey.classes[0].price;
    for (int c = 1; c < survey.class_count && unit > 1; ++c)
      unit = std::gcd(unit, survey.classes[c].price);
    return unit;
  }
  // Of the words on the paid positions.
  static int expected_rank(const Visit& visit) {
    const int checks = visit.residual.independent()
                           ? visit.residual.count()
                           : std::max(visit.node->checks - visit.survey.free_count, 0);
    return std::clamp(visit.survey.paid_count - checks, 1, std::max(visit.node->infos, 1));
  }
  static int sets_for(int paid, int rank) {
    return std::clamp((paid + (rank / 2)) / std::max(rank, 1), 1, Thresholds::kMostSets);
  }
  // With one price, the last two rows of a sum come from a list of pairs.
  static double sum_work(const Visit& visit, int limbs) {
    return visit.survey.class_count == 1 && visit.most_paid > 4 ? 0.7 : 1 + (0.4 * limbs);
  }
  static double gathering_work(const Visit& visit) {
    const Node& node = *visit.node;
    return 150 + (0.7 * (node.infos + 10) * (visit.survey.class_count + 1) * node.limbs);
  }
  [[nodiscard]] double basis_work(int rows, int limbs) const {
    return 100 + (rows * (9 + (0.07 * space_.block_work * rows * limbs)));
  }

  // The generator and a word of the coset, cut to the forbidden and then the paid positions, the
  // dearest first. A word's ones there are where it differs from the hard decision.
  Planes gather(const Visit& visit) {
    Node& node = *visit.node;
    const Survey& survey = visit.survey;
    pieces_.clear();
    terms_.clear();
    int place = 0;
    const auto add = [&](const Limb* mask, Limb some) {
      for (int k = 0; k < node.limbs; ++k) {
        if ((mask[k] & some) == 0) continue;
        pieces_.push_back({mask[k] & some, k, place});
        place += space_.kernels.ones_under(mask + k, &some, 1);
      }
    };
    add(survey.forbidden, ~Limb{0});
    const int rank = expected_rank(visit);
    forbidden_ = place;
    for (int c = survey.class_count - 1; c >= 0; --c) {
      const int begin = place;
      const int price = survey.classes[c].price / unit_;
      // Neighbours are often dependent, so a class that serves two sets is dealt out unevenly.
      if (2 * survey.classes[c].count > 3 * rank) add(survey.classes[c].positions, kHashFactor);
      add(survey.classes[c].positions,
          2 * survey.classes[c].count > 3 * rank ? ~kHashFactor : ~Limb{0});
      std::fill(price_at_.begin() + begin, price_at_.begin() + place, price);
      for (int k = begin / kLimbBits; k * kLimbBits < place; ++k) {
        const int from = std::max(begin - (k * kLimbBits), 0);
        terms_.push_back(
            {low_bits(place - (k * kLimbBits)) & ~low_bits(from), static_cast<Limb>(price), k});
      }
    }
    limbs_ = limbs_for(place);
    for (int left = 0, ones = 0, spent = 0; left <= budget_; ++left) {
      while (place - ones > forbidden_ && spent + price_at_[place - 1 - ones] <= left)
        spent += price_at_[place - 1 - ones++];
      most_ones_[left] = ones;
    }
    const Planes rows = planes_in(gathered_, node.infos + 1, limbs_);
    std::fill_n(rows.data, rows.stride * limbs_, 0);
    Limb* target = at_least(target_, node.limbs);
    space_.tree.frozen_word(visit.state, node.start, node.size, target);
    add_limbs(target, survey.hard, node.limbs);
    const int count = static_cast<int>(pieces_.size());
    space_.kernels.gather_rows(space_.tables.generators(node), node.width, pieces_.data(), count,
                               {rows.data, node.infos, limbs_, rows.stride});
    space_.kernels.gather_rows(target, 0, pieces_.data(), count,
                               {rows.data + node.infos, 1, limbs_, rows.stride});
    return rows;
  }

  // Leaves out the rows that are zero or led by a forbidden position.
  void make_basis(Planes rows, Set& set) {
    int* leads = at_least(leads_, rows.count);
    space_.kernels.make_systematic(rows, unused_.data(), leads);
    std::fill_n(set.leads.begin(), limbs_, 0);
    int count = 0;
    for (int i = 0; i + 1 < rows.count; ++i) {
      if (leads[i] < forbidden_) continue;
      flip_bit(set.leads.data(), leads[i]);
      row_at_[leads[i]] = i;
      ++count;
    }
    set.rows = planes_in(set.storage, count + 1, limbs_);
    int* charges = at_least(set.charges, count);
    int* prices = at_least(set.prices, count);
    const auto put = [&](int row) {
      for (int k = 0; k < limbs_; ++k)
        set.rows.data[(k * set.rows.stride) + count] = rows.data[(k * rows.stride) + row];
    };
    put(rows.count - 1);
    Mask shared;
    for (int k = 0; k < limbs_; ++k) {
      set.own[k] = set.leads[k] & unused_[k];
      shared[k] = set.leads[k] & ~unused_[k];
      unused_[k] &= ~set.leads[k];
    }
    for (const Mask* some : {&set.own, &shared}) {
      for_each_bit(some->data(), limbs_, [&](int lead) {
        prices[--count] = price_at_[lead];
        charges[count] = some == &shared ? 0 : prices[count];
        put(row_at_[lead]);
      });
    }
  }

  double note(const Set& set, Thresholds& thresholds) const {
    thresholds.add_set(0);
    for (int begin = 0, end = 0; begin < set.rows.count - 1; begin = end) {
      while (end < set.rows.count - 1 && set.prices[end] == set.prices[begin] &&
             set.charges[end] == set.charges[begin])
        ++end;
      thresholds.add_positions(set.prices[begin], end - begin, set.charges[begin] > 0);
    }
    return thresholds.choose(sum_work_);
  }

  void search() {
    const Set& set = sets_[searched_];
    std::array<int, Thresholds::kMostBudget + 1> ends;
    for (int charge = 0, end = 0; charge <= set.threshold; ++charge) {
      while (end < set.rows.count - 1 && set.charges[end] <= charge) ++end;
      ends[charge] = end;
    }
    const int rows = set.rows.count - 1;
    const bool takes_three =
        rows > 2 && set.charges[0] + (2 * set.charges[rows - 1]) <= set.threshold;
    Limb* pairs = takes_three ? at_least(pairs_, (rows * (rows + 1) / 2) + kBlockLimbs) : nullptr;
    space_.kernels.light_sums({set.rows, set.leads.data(), set.charges.data(), set.prices.data(),
                               ends.data(), most_ones_.data(), set.threshold, budget_,
                               terms_.data(), static_cast<int>(terms_.size()), pairs,
                               [](void* self, const Limb* word, int price) {
                                 static_cast<Bases*>(self)->take(word, price);
                               },
                               this});
  }

  // A word counts at the first set that finds it.
  void take(const Limb* word, int price) {
    space_.charge(kFoundWork);
    for (int s = 0; s < searched_; ++s) {
      int charge = 0;
      for (int k = 0; k < limbs_; ++k) {
        const Limb own = word[k] & sets_[s].own[k];
        for_each_bit(&own, 1, [&](int bit) { charge += price_at_[(k * kLimbBits) + bit]; });
      }
      if (charge <= sets_[s].threshold) return;
    }
    found_.add(price * unit_, 1);
  }

  int unit_ = 1;  // of prices and the budget
  int budget_ = 0;
  double sum_work_ = 0;
  int limbs_ = 0;
  int forbidden_ = 0;
  int searched_ = 0;
  Mask unused_{};
  std::array<int, kMostBasisLimbs * kLimbBits> price_at_{};
  std::array<int, kMostBasisLimbs * kLimbBits> row_at_{};
  std::array<int, Thresholds::kMostBudget + 1> most_ones_{};
  std::array<Set, Thresholds::kMostSets> sets_;
  std::vector<Piece> pieces_;
  std::vector<Term> terms_;
  std::vector<int> leads_;
  std::vector<Limb> target_;
  std::vector<Limb> pairs_;
  Buffer<Limb> gathered_;
  PriceHistogram found_;
};

}  // namespace

std::unique_ptr<Way> make_bases(Workspace& space) { return std::make_unique<Bases>(space); }

}  // namespace polarspectrum
