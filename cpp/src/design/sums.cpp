#include "design/sums.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <string>

#include "design/freed_bits.hpp"
#include "design/hard_frames.hpp"

namespace polarspectrum {
namespace {

constexpr int kMostListedWords = 1 << 22;
constexpr int kMostFreed = 10;
constexpr int kWeightSteps = 16;  // from one weight to its double, at the most

// Its rows meet the shortening, and each has a one at one usable bit only.
Form whole_space(const std::vector<int>& copies) {
  const auto size = static_cast<int>(copies.size());
  BitMatrix units(size, size);
  for (int i = 0; i < size; ++i) flip_bit(units[i], i);
  return {units, copies};
}

class SumsSearch {
 public:
  explicit SumsSearch(const SumsProblem& problem)
      : problem_(problem),
        roles_(roles_of(problem.copies, problem.info_set)),
        space_(whole_space(problem.copies)),
        row_at_(roles_.size()),
        random_(problem.seed),
        result_{problem.sums, 0, {}} {
    const auto size = static_cast<int>(roles_.size());
    for (const BitMatrix* matrix : {&problem.sums, &problem.allowed}) {
      if (matrix->rows() == size && matrix->columns() == size) continue;
      throw std::invalid_argument("there must be one sum for each bit");
    }
    for (int k = 0; k < space_.dimension(); ++k) row_at_[space_.pivots()[k]] = k;
    for (int i = 0, free_bits = 0; i < size; ++i) {
      for_each_bit(problem.sums[i], problem.sums.limbs(), [&](int source) {
        if (source < i && roles_[source] == BitRole::kFree && roles_[i] == BitRole::kFrozen) return;
        throw std::invalid_argument("a frozen bit can sum only earlier information bits");
      });
      free_bits += static_cast<int>(roles_[i] == BitRole::kFree);
      if (free_bits == 0 || roles_[i] != BitRole::kFrozen) continue;
      frozen_.push_back(i);
      if (first_bit(problem.allowed[i], problem.allowed.limbs()) >= 0) open_.push_back(i);
    }
  }

  SolvedSums run() {
    if (frozen_.empty()) return result_;
    widen();
    const int room = problem_.limits.words / (words_left() + 1);
    int most_freed = std::clamp(static_cast<int>(std::log2(room + 1)), 1, kMostFreed);
    for (int round = 0; round < problem_.rounds && result_.w_end > 0 && !open_.empty(); ++round) {
      if (words_left() == 0 && problem_.keeps_terms) break;
      const std::vector<int> bits = bits_to_free(most_freed);
      const std::optional<LightWords> words = words_with(bits, result_.w_end, problem_.limits);
      if (!words) {
        if (bits.size() == 1 && random_.below(2) == 0) break;
        most_freed = std::max(static_cast<int>(bits.size()) - 1, 1);
        continue;
      }
      FreedBits freed(problem_, bits, *words, result_.w_end, result_.sums);
      freed.count_into(result_.counts, -1);
      freed.improve(random_);
      freed.count_into(result_.counts, 1);
    }
    return result_;
  }

 private:
  [[nodiscard]] int words_left() const {
    return std::accumulate(result_.counts.begin(), result_.counts.end(), 0);
  }

  // Finds the highest weight whose words leave room to free a bit.
  void widen() {
    const Form form = form_with({});
    const int unit = form.weight_step();
    const int last = std::min(static_cast<int>(problem_.costs.size()) - 1, form.length());
    const ListingLimits half{problem_.limits.words / 2, problem_.limits.work / 2};
    for (int weight = form.distance_floor(); weight <= last;
         weight += unit * std::max(weight / (unit * kWeightSteps), 1)) {
      const std::optional<LightWords> words = words_with({}, weight, half);
      if (!words) return;
      result_.w_end = std::min(weight + unit - 1, last);
      result_.counts.assign(result_.w_end + 1, 0);
      for (const int each : words->weights) ++result_.counts[each];
    }
  }

  // Late bits are likelier, since they see the most words and have the most terms to choose from.
  std::vector<int> bits_to_free(int most) {
    const int count = 1 + std::max(random_.below(most), random_.below(most));
    const double reach = std::max(random_.fraction(), random_.fraction());
    std::vector<int> left = open_;
    std::vector<int> bits;
    while (static_cast<int>(bits.size()) < count && !left.empty()) {
      const auto back = static_cast<int>(std::pow(left.size() + 1.0, reach * random_.fraction()));
      const auto chosen = left.end() - std::min(back, static_cast<int>(left.size()));
      bits.push_back(*chosen);
      left.erase(chosen);
    }
    std::sort(bits.begin(), bits.end());
    return bits;
  }

  [[nodiscard]] Form form_with(const std::vector<int>& freed) const {
    const BitMatrix& units = space_.rows();
    BitMatrix rows(0, units.columns());
    std::vector<int> row_of(roles_.size());
    for (const std::vector<int>* bits : {&problem_.info_set, &freed}) {
      for (const int i : *bits) {
        row_of[i] = rows.rows();
        std::copy_n(units[row_at_[i]], units.limbs(), rows.add_row());
      }
    }
    for (const int bit : frozen_) {
      for_each_bit(result_.sums[bit], units.limbs(), [&](int source) {
        add_limbs(rows[row_of[source]], units[row_at_[bit]], units.limbs());
      });
    }
    return {rows, problem_.copies};
  }

  // No sum of the freed bits matters to a word that begins after them, or at one of them.
  [[nodiscard]] std::optional<LightWords> words_with(const std::vector<int>& freed, int w_end,
                                                     const ListingLimits& limits) const {
    std::vector<int> leaders;
    for (const int i : problem_.info_set) {
      if (i < (freed.empty() ? frozen_ : freed).back()) leaders.push_back(i);
    }
    return light_words(form_with(freed), leaders, w_end, limits);
  }

  const SumsProblem& problem_;
  Roles roles_;
  Form space_;
  std::vector<int> row_at_;  // of `space_`, for each usable bit
  std::vector<int> frozen_;  // the usable frozen bits that have something to sum
  std::vector<int> open_;    // those of them whose sum may change
  RandomStream random_;
  SolvedSums result_;
};

}  // namespace

SolvedSums solve_sums(const SumsProblem& problem) {
  for (const double cost : problem.costs) {
    if (!std::isfinite(cost) || cost < 0)
      throw std::invalid_argument("a cost must be finite and at least 0");
  }
  if (problem.limits.words < 0 || problem.limits.words > kMostListedWords) {
    throw std::invalid_argument("cannot list " + std::to_string(problem.limits.words) + " words");
  }
  return SumsSearch(problem).run();
}

}  // namespace polarspectrum
