#include "sets/planner.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "run/work.hpp"
#include "sets/layout.hpp"
#include "sets/masks.hpp"

namespace polarspectrum {
namespace {

constexpr int kRoomBits = 14;  // a table of this many sums stays in the second-level cache
constexpr double kPlanningWork = 3e5;

double set_work(int dimension, int columns) {
  return (150.0 * columns) + (dimension * (dimension * (2.5 + (columns / 400.0))));
}

// What the model needs of a code. It takes every column to be like the others.
struct Outline {
  Outline(const SentCode& code, int w_end)
      : dimension(code.dimension()),
        columns(code.columns()),
        length(std::accumulate(code.copies.begin(), code.copies.end(), 0)),
        least_copies(code.least_copies()),
        bound(w_end) {}

  // Equal columns are not looked for.
  Outline(const Form& form, int w_end)
      : dimension(form.dimension()),
        columns(static_cast<int>(std::count_if(form.copies().begin(), form.copies().end(),
                                               [](int copies) { return copies > 0; }))),
        length(form.length()),
        least_copies(std::max(length / std::max(columns, 1), 1)),
        bound(w_end) {}

  int dimension;
  int columns;
  int length;
  int least_copies;
  int bound;
};

// The words with some number of ones on a set, under the masks of one level.
class PassModel {
 public:
  PassModel(const Outline& code, int ones, int level, int table_bits)
      : dimension_(code.dimension), ones_(ones), table_bits_(table_bits), filter_(0, 0, 0) {
    const int budget = std::max(code.bound - (ones * code.least_copies), 0);
    const int redundant = code.columns - code.dimension;
    if (level > 0 && redundant > 0) {
      const Blocks blocks(redundant, 1 + (budget * code.columns / code.length), level);
      if (blocks.count() > 0) {
        masks_ = blocks.masks();
        mask_size_ = std::max(blocks.mask_size(), 0.0);
      }
    }
    const int keyed = std::min(static_cast<int>(mask_size_), kRoomBits + 4);
    filter_ = Filter(redundant - keyed, budget / code.least_copies, limbs_for(code.columns));
  }

  [[nodiscard]] double masks() const { return masks_; }

  [[nodiscard]] double rough_work(double sums, double listed) const {
    return masks_ *
           ((2 * kProbeWork * listed) + (sums * std::exp2(-mask_size_) * filter_.pair_work));
  }

  [[nodiscard]] double work(const PassScheme& pass) const {
    const int size = static_cast<int>(std::ceil(mask_size_));
    double work = 0;
    for (const Sweep& sweep : pass.sweeps(dimension_, ones_)) {
      if (!can_table(sweep, dimension_, table_bits_)) return kNever * kNever;
      const SweepLayout layout(sweep, size, dimension_, pass.room_bits, table_bits_);
      const double keyed = std::min<double>(layout.slice_bits + layout.bucket_bits, mask_size_);
      work += list_work(sweep, layout, filter_, table_bits_) +
              (covered_sums(sweep, dimension_) * std::exp2(-keyed) * filter_.pair_work);
    }
    return masks_ * work;
  }

 private:
  int dimension_;
  int ones_;
  int table_bits_;
  double masks_ = 1;
  double mask_size_ = 0;
  Filter filter_;
};

// Small tables and one sweep suit few masks, and balanced lists from both ends suit many.
template <class Each>
void for_each_pass_scheme(int dimension, int ones, int level, int room_bits, Each each) {
  constexpr int kMostTabled = 8;
  constexpr int kMostExact = 3;
  const int half = dimension / 2;
  for (int tabled = std::min(ones / 2, kMostTabled); tabled >= 0; --tabled) {
    const int high = ones - tabled;
    if (level > 0 && tabled + 2 < std::min(ones / 2, 4)) break;
    each(PassScheme{level, dimension, high - 1, high, room_bits});
    if (high > tabled && high - tabled - 1 <= kMostExact) {
      each(PassScheme{level, half, tabled, high, room_bits});
    }
    if (high == tabled) each(PassScheme{level, 3 * dimension / 4, high - 1, high, room_bits});
  }
}

class Planner {
 public:
  Planner(const Outline& code, int table_bits) : code_(code), table_bits_(table_bits) {}

  // Thresholds, as even as can be, of which a word with this many ones on all sets is within one.
  [[nodiscard]] std::vector<int> thresholds(int sets, int ones) const {
    const int total = std::max(ones + 1 - sets, 0);
    const int top = std::min(code_.dimension, code_.bound / code_.least_copies);
    std::vector<int> most(sets, std::min(total / sets, top));
    for (int set = 0; set < total % sets; ++set) most[set] = std::min(most[set] + 1, top);
    return most;
  }

  // If the sets shared their columns perfectly.
  [[nodiscard]] int ideal_ones(int sets) const {
    const int uses = sets * code_.dimension;
    return (uses / code_.length * code_.bound) + std::min(uses % code_.length, code_.bound);
  }

  double work(const std::vector<int>& most) {
    while (static_cast<int>(passes.size()) < most[0]) add_pass();
    double total = 0;
    for (const int ones : most) total += set_work(code_.dimension, code_.columns) + work_to_[ones];
    return total;
  }

  int ideal_sets() {
    constexpr double kMostBytes = 1e8;
    const double fitting = 8 * kMostBytes / code_.dimension / code_.columns;
    const int most_sets = static_cast<int>(std::clamp<double>(fitting, 1, kMostSets));
    int lowest = code_.dimension;
    for (int sets = 1; sets <= most_sets; ++sets) {
      lowest = std::min(lowest, thresholds(sets, ideal_ones(sets))[0]);
    }
    std::pair best(kNever * kNever, 1);
    for (int sets = 1; sets <= most_sets; ++sets) {
      const std::vector<int> most = thresholds(sets, ideal_ones(sets));
      if (most[0] <= lowest + 2) best = std::min(best, std::pair(work(most), sets));
    }
    // Thresholds near half the dimension leave each set nearly all the sums, which one set has
    // once.
    if (kPairWork * power_of_two(code_.dimension) < best.first) {
      best = std::min(best, std::pair(work(thresholds(1, ideal_ones(1))), 1));
    }
    return best.second;
  }

  std::vector<PassScheme> passes;

 private:
  void add_pass() {
    constexpr double kFewSums = 3000;
    const int ones = static_cast<int>(passes.size()) + 1;
    const double sums = choose(code_.dimension, ones);
    const int room_bits = std::min(kRoomBits, table_bits_);
    PassScheme best{0, code_.dimension, ones - 1, ones, room_bits};
    double least = PassModel(code_, ones, 0, table_bits_).work(best);
    for (int level = 0; level <= (sums < kFewSums ? 0 : kMostLevel); ++level) {
      const PassModel model(code_, ones, level, table_bits_);
      if (2 * kProbeWork * model.masks() * std::sqrt(sums) > least) break;
      for_each_pass_scheme(code_.dimension, ones, level, room_bits, [&](const PassScheme& pass) {
        if (const double work = model.work(pass); work < least) {
          least = work;
          best = pass;
        }
      });
    }
    passes.push_back(best);
    work_to_.push_back(work_to_.back() + least);
  }

  Outline code_;
  int table_bits_;
  std::vector<double> work_to_{0};
};

}  // namespace

int table_bits_within(std::int64_t bytes) {
  constexpr int kLeastTableBits = 10;
  // A table and two lists, with filters of the most limbs.
  constexpr std::int64_t kBytesPerSum = 3 * (24 + (8 * kMostFilterLimbs));
  int bits = kLeastTableBits;
  while (bits < kMostTableBits && kBytesPerSum << (bits + 1) <= bytes) ++bits;
  return bits;
}

// The last pass takes most of the time. With m sets, it has 1 - 1/m ones fewer than a word's share.
double rough_sets_work(const Form& form, int w_end) {
  constexpr int kRoughLevels = 4;
  const Outline code(form, w_end);
  if (code.dimension == 0) return kPlanningWork;
  const double sets = std::max(static_cast<double>(code.length) / code.dimension, 2.0);
  const double share = std::min(w_end / (1.0 * code.length), 0.5) * code.dimension;
  const double top = std::max(share - 1 + (1 / sets), 1.0);
  const int ones = static_cast<int>(top);
  if (choose(code.dimension, ones) >= kNever) return kNever;
  const auto least_work = [&](int tried) {
    const int tabled = std::min((tried - 1) / 2, kMemberBits / member_bits(code.dimension));
    const bool is_balanced = tried - (2 * tabled) <= 2;
    double least = kNever;
    for (int level = 0; level < kRoughLevels; ++level) {
      const PassModel model(code, tried, level, kMostTableBits);
      const double sums = choose(code.dimension, tried);
      least = std::min(least,
                       model.rough_work(sums, is_balanced ? 4 * std::sqrt(sums)
                                                          : sums / choose(code.dimension, tabled) *
                                                                choose(tried, tabled)));
    }
    return least;
  };
  const double work = std::pow(least_work(ones), ones + 1 - top) *
                      std::pow(least_work(std::min(ones + 1, code.dimension)), top - ones);
  const double passes = 2 * w_end < code.length ? 2.3 : 1.5 * std::sqrt(code.dimension);
  const double per_set = set_work(code.dimension, code.columns);
  const double words = power_of_two(code.dimension);
  const double whole = PassModel(code, ones, 0, kMostTableBits).rough_work(words, words / 16);
  return kPlanningWork + std::min(sets * (per_set + (passes * work)), per_set + whole);
}

Planned planned(const SentCode& code, int w_end, int table_bits) {
  constexpr int kMostSeeds = 12;
  constexpr double kShareForSeeds = 0.1;
  if (code.dimension() == 0) return {{0, table_bits, {0}, {}}, SetFamily(0)};
  Planner planner(Outline(code, w_end), table_bits);
  const int sets = planner.ideal_sets();
  const double ideal = planner.work(planner.thresholds(sets, planner.ideal_ones(sets)));
  const double family_work = sets * set_work(code.dimension(), code.columns());
  Scheme best{0, table_bits, {}, {}};
  SetFamily chosen(0);
  double least = 0;
  // The last set of a greedy family often needs a few columns more than are left.
  for (int seed = 0; seed < kMostSeeds; ++seed) {
    SetFamily family(seed);
    std::vector<std::vector<int>> tried;
    for (int count = 1; count <= sets; ++count) {
      family.add_set(code);
      tried.push_back(planner.thresholds(count, family.most_ones(code, w_end)));
    }
    const int lowest = (*std::min_element(tried.begin(), tried.end()))[0];
    for (const std::vector<int>& most : tried) {
      if (most[0] > lowest + 2) continue;
      if (const double work = planner.work(most); best.most.empty() || work < least) {
        least = work;
        best.seed = seed;
        best.most = most;
      }
    }
    if (best.seed == seed) chosen = std::move(family);
    if (least - ideal < 4 * family_work) break;
    if ((seed + 1) * family_work > std::min(kShareForSeeds * least, 1e8)) break;
  }
  best.passes.assign(planner.passes.begin(), planner.passes.begin() + best.most[0]);
  chosen.keep(static_cast<int>(best.most.size()));
  return {std::move(best), std::move(chosen)};
}

Planned as_named(const std::string& text, int dimension) {
  const Scheme scheme = Scheme::from_text(text, dimension);
  return {scheme, SetFamily(scheme.seed)};
}

double ideal_sets_work(const SentCode& code, int w_end) {
  if (code.dimension() == 0) return kPlanningWork;
  Planner planner(Outline(code, w_end), kMostTableBits);
  const int sets = planner.ideal_sets();
  return kPlanningWork + planner.work(planner.thresholds(sets, planner.ideal_ones(sets)));
}

double pass_work(const SentCode& code, int w_end, int ones, const PassScheme& pass,
                 int table_bits) {
  return PassModel(Outline(code, w_end), ones, pass.level, table_bits).work(pass);
}

}  // namespace polarspectrum
