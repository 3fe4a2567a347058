#include "design/dynamic_frozen.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "design/best_terms.hpp"
#include "design/hard_frames.hpp"

namespace polarspectrum {
namespace {

// A price is a share of the cost of all listed words.
constexpr double kHighestPrice = 0.25;  // no single term is expected to remove more than half
constexpr double kPriceStep = 1.06;
constexpr int kShrinkage = 4;  // of a list, after which heavier words may fit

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
        crc_(problem.crc, problem.info_set, static_cast<int>(roles_.size())),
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
      spare_ -= term_count(problem.terms[i], i);
      free_bits += static_cast<int>(roles_[i] == BitRole::kFree);
      if (free_bits == 0 || roles_[i] != BitRole::kFrozen) continue;
      frozen_.push_back(i);
    }
    if (spare_ < 0) throw std::invalid_argument("there are more terms than allowed");
  }

  SolvedTerms run() {
    if (!frozen_.empty()) widen();
    for (int round = 0; round < problem_.rounds && result_.w_end > 0 && !open_.empty(); ++round) {
      if (price_ > 0 && result_.words < first_words_ / kShrinkage) widen();
      if (result_.words == 0 && problem_.keeps_terms) break;
      // Late bits are likelier, since they see the most words and have the most terms to choose
      // from.
      const auto count = static_cast<double>(open_.size());
      const double back = std::pow(count + 1, random_.fraction());
      const auto bit = open_.end() - static_cast<int>(std::min(back, count));
      if (const auto words = words_with(*bit)) {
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
    const ListingLimits half{problem_.limits.words / 2, problem_.limits.work / 2};
    const LightWords words =
        most_light_words(form_with(std::nullopt), leaders_before(frozen_.back()),
                         static_cast<int>(problem_.costs.size()) - 1, half);
    result_.w_end = std::max(result_.w_end, words.w_end);
    first_words_ = result_.words = words.u.rows();
    total_ = 0;
    for (int word = 0; word < words.u.rows(); ++word) total_ += cost_of(words, word);
    open_.clear();
    for (const int i : frozen_) {
      if (first_bit(problem_.allowed[i], problem_.allowed.limbs()) >= 0) open_.push_back(i);
    }
  }

  [[nodiscard]] double cost_of(const LightWords& words, int word) const {
    const double share = crc_.passes(words.u[word]) ? 1 : problem_.rejected_share;
    return share * problem_.costs[words.weights[word]];
  }

  // Adds those of `words` that the terms of `bit` leave in the code to the totals, or takes them
  // off.
  void tally(int bit, const LightWords& words, const std::vector<double>& costs, int sign) {
    for (int word = 0; word < words.u.rows(); ++word) {
      if (!meets(words.u[word], bit, result_.terms[bit])) continue;
      result_.words += sign;
      total_ += sign * costs[word];
    }
    spare_ -= sign * term_count(result_.terms[bit], bit);
  }

  // Whatever the terms of `bit`, the code's light words are among those with that bit free.
  void solve(int bit, const LightWords& words) {
    Limb* terms = result_.terms[bit];
    std::vector<Limb> used(terms, terms + words.u.limbs());
    std::vector<double> costs;
    for (int word = 0; word < words.u.rows(); ++word) {
      for (std::size_t limb = 0; limb < used.size(); ++limb) used[limb] |= words.u[word][limb];
      costs.push_back(cost_of(words, word));
    }
    // So small that no word is kept for the sake of the terms.
    const double least_share = problem_.crc.empty() ? 1 : problem_.rejected_share;
    const double term_cost = least_share * problem_.costs[result_.w_end] / (4.0 * bit);
    const double price = price_ * std::max(total_, 0.0);
    std::vector<Source> sources;
    for (const int i : problem_.info_set) {
      if (i >= bit || !test_bit(used.data(), i) || !test_bit(problem_.allowed[bit], i)) continue;
      const bool is_kept = problem_.keeps_terms && test_bit(problem_.terms[bit], i);
      sources.push_back({i, price + (is_kept ? -term_cost : term_cost)});
    }
    tally(bit, words, costs, -1);
    improve_terms(words.u, costs, bit, sources, problem_.subspaces, spare_, random_, terms);
    tally(bit, words, costs, 1);
    price_ = spare_ > 0 ? price_ / kPriceStep : std::min(price_ * kPriceStep, kHighestPrice);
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
  [[nodiscard]] std::optional<LightWords> words_with(int freed) const {
    return light_words(form_with(freed), leaders_before(freed), result_.w_end, problem_.limits);
  }

  [[nodiscard]] std::vector<int> leaders_before(int bit) const {
    std::vector<int> leaders;
    for (const int i : problem_.info_set) {
      if (i < bit) leaders.push_back(i);
    }
    return leaders;
  }

  const FrozenProblem& problem_;
  Roles roles_;
  Form space_;
  std::vector<int> row_at_;  // of `space_`, for each usable bit
  std::vector<int> frozen_;  // the usable frozen bits that have something to sum
  std::vector<int> open_;    // those of them whose terms may change
  CrcChecks crc_;
  RandomStream random_;
  SolvedTerms result_;
  int first_words_ = 0;  // `result_.words` when the weight was chosen
  double total_ = 0;     // the cost of those that are left
  int spare_ = problem_.most_terms;
  double price_ = problem_.price;
};

}  // namespace

SolvedTerms solve_terms(const FrozenProblem& problem) {
  check_listing(problem.costs, problem.limits);
  return TermSearch(problem).run();
}

}  // namespace polarspectrum
