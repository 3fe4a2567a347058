#include "design/dynamic_frozen.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include "design/best_terms.hpp"
#include "design/hard_frames.hpp"

namespace polarspectrum {
namespace {

constexpr int kMostListedWords = 1 << 22;
constexpr int kWeightSteps = 16;  // from one weight to its double, at the most

// Its rows meet the shortening, and each has a one at one usable bit only.
Form whole_space(const std::vector<int>& copies) {
  const auto size = static_cast<int>(copies.size());
  BitMatrix units(size, size);
  for (int i = 0; i < size; ++i) flip_bit(units[i], i);
  return {units, copies};
}

class TermSearch {
 public:
  explicit TermSearch(const FrozenProblem& problem)
      : problem_(problem),
        roles_(roles_of(problem.copies, problem.info_set)),
        space_(whole_space(problem.copies)),
        row_at_(roles_.size()),
        random_(problem.seed),
        result_{problem.terms, 0, 0} {
    const auto size = static_cast<int>(roles_.size());
    for (const BitMatrix* matrix : {&problem.terms, &problem.allowed}) {
      if (matrix->rows() == size && matrix->columns() == size) continue;
      throw std::invalid_argument("there must be one row of terms for each bit");
    }
    for (int k = 0; k < space_.dimension(); ++k) row_at_[space_.pivots()[k]] = k;
    for (int i = 0, free_bits = 0; i < size; ++i) {
      for_each_bit(problem.terms[i], problem.terms.limbs(), [&](int source) {
        if (source < i && roles_[source] == BitRole::kFree && roles_[i] == BitRole::kFrozen) return;
        throw std::invalid_argument("a frozen bit can sum only earlier information bits");
      });
      free_bits += static_cast<int>(roles_[i] == BitRole::kFree);
      if (free_bits == 0 || roles_[i] != BitRole::kFrozen) continue;
      frozen_.push_back(i);
      if (first_bit(problem.allowed[i], problem.allowed.limbs()) >= 0) open_.push_back(i);
    }
  }

  SolvedTerms run() {
    if (!frozen_.empty()) widen();
    for (int round = 0; round < problem_.rounds && result_.w_end > 0 && !open_.empty(); ++round) {
      if (result_.words == 0 && problem_.keeps_terms) break;
      // Late bits are likelier, since they see the most words and have the most terms to choose
      // from.
      const auto count = static_cast<double>(open_.size());
      const double back = std::pow(count + 1, random_.fraction());
      const auto bit = open_.end() - static_cast<int>(std::min(back, count));
      if (const auto words = words_with(*bit, result_.w_end, problem_.limits)) {
        solve(*bit, *words);
      } else {
        open_.erase(bit);
      }
    }
    return result_;
  }

 private:
  // Finds the highest weight whose words leave room to free a bit.
  void widen() {
    const Form form = form_with(std::nullopt);
    const int unit = form.weight_step();
    const int last = std::min(static_cast<int>(problem_.costs.size()) - 1, form.length());
    const ListingLimits half{problem_.limits.words / 2, problem_.limits.work / 2};
    for (int weight = form.distance_floor(); weight <= last;
         weight += unit * std::max(weight / (unit * kWeightSteps), 1)) {
      const std::optional<LightWords> words = words_with(std::nullopt, weight, half);
      if (!words) return;
      result_.w_end = std::min(weight + unit - 1, last);
      result_.words = words->u.rows();
    }
  }

  // Whatever the terms of `bit`, the code's light words are among those with that bit free.
  void solve(int bit, const LightWords& words) {
    Limb* terms = result_.terms[bit];
    std::vector<Limb> used(terms, terms + words.u.limbs());
    std::vector<double> costs;
    for (int word = 0; word < words.u.rows(); ++word) {
      for (std::size_t limb = 0; limb < used.size(); ++limb) used[limb] |= words.u[word][limb];
      costs.push_back(problem_.costs[words.weights[word]]);
      result_.words -= static_cast<int>(meets(words.u[word], bit, terms));
    }
    // So small that no word is kept for the sake of the terms.
    const double term_cost = problem_.costs[result_.w_end] / (4.0 * bit);
    std::vector<Source> sources;
    for (const int i : problem_.info_set) {
      if (i >= bit || !test_bit(used.data(), i) || !test_bit(problem_.allowed[bit], i)) continue;
      const bool is_kept = problem_.keeps_terms && test_bit(problem_.terms[bit], i);
      sources.push_back({i, is_kept ? -term_cost : term_cost});
    }
    improve_terms(words.u, costs, bit, sources, problem_.subspaces, random_, terms);
    for (int word = 0; word < words.u.rows(); ++word) {
      result_.words += static_cast<int>(meets(words.u[word], bit, terms));
    }
  }

  [[nodiscard]] Form form_with(std::optional<int> freed) const {
    const BitMatrix& units = space_.rows();
    BitMatrix rows(0, units.columns());
    std::vector<int> row_of(roles_.size());
    for (const int i : problem_.info_set) {
      row_of[i] = rows.rows();
      std::copy_n(units[row_at_[i]], units.limbs(), rows.add_row());
    }
    if (freed) std::copy_n(units[row_at_[*freed]], units.limbs(), rows.add_row());
    for (const int bit : frozen_) {
      for_each_bit(result_.terms[bit], units.limbs(), [&](int source) {
        add_limbs(rows[row_of[source]], units[row_at_[bit]], units.limbs());
      });
    }
    return {rows, problem_.copies};
  }

  // No terms of the freed bit matter to a word that begins at it or later.
  [[nodiscard]] std::optional<LightWords> words_with(std::optional<int> freed, int w_end,
                                                     const ListingLimits& limits) const {
    std::vector<int> leaders;
    for (const int i : problem_.info_set) {
      if (i < freed.value_or(frozen_.back())) leaders.push_back(i);
    }
    return light_words(form_with(freed), leaders, w_end, limits);
  }

  const FrozenProblem& problem_;
  Roles roles_;
  Form space_;
  std::vector<int> row_at_;  // of `space_`, for each usable bit
  std::vector<int> frozen_;  // the usable frozen bits that have something to sum
  std::vector<int> open_;    // those of them whose terms may change
  RandomStream random_;
  SolvedTerms result_;
};

}  // namespace

SolvedTerms solve_terms(const FrozenProblem& problem) {
  for (const double cost : problem.costs) {
    if (!std::isfinite(cost) || cost < 0)
      throw std::invalid_argument("a cost must be finite and at least 0");
  }
  if (problem.limits.words < 0 || problem.limits.words > kMostListedWords) {
    throw std::invalid_argument("cannot list " + std::to_string(problem.limits.words) + " words");
  }
  return TermSearch(problem).run();
}

}  // namespace polarspectrum
