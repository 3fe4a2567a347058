#include "sparse/sparse_checks.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>
#include <utility>

#include "code/echelon.hpp"
#include "code/related_forms.hpp"
#include "code/transpose.hpp"
#include "light/stern.hpp"

namespace polarspectrum {
namespace {

using Support = std::vector<int>;  // the positions of a check
using ByWeight = std::set<std::pair<int, Support>>;

// A check is sparse up to the first weight, if a basis of such checks would have no more than the
// second number of ones in a column. LDPC codes have 2 to 6, and random ones of length 128 have 8.
constexpr int kHeaviestCheck = 32;
constexpr int kMostColumnOnes = 7;

// The dual has its positions in reverse order.
Support as_check(const Limb* dual_word, const std::vector<int>& copies) {
  const int size = static_cast<int>(copies.size());
  Support check;
  for_each_bit(dual_word, limbs_for(size), [&](int bit) {
    if (copies[size - 1 - bit] > 0) check.push_back(size - 1 - bit);
  });
  return check;
}

std::vector<Limb> as_bits(const Support& check, int size) {
  std::vector<Limb> bits(limbs_for(size));
  for (const int position : check) flip_bit(bits.data(), position);
  return bits;
}

// Drops the sums of lighter checks, and other redundant ones past two for each position. Returns
// the weights of a lightest basis, in order.
std::vector<int> drop_sums(ByWeight& checks, int size) {
  Echelon span(size);
  std::vector<int> basis;
  int kept = 0;
  for (auto next = checks.begin(); next != checks.end();) {
    const int weight = next->first;
    while (next != checks.end() && next->first == weight) {
      std::vector<Limb> bits = as_bits(next->second, size);
      span.reduce(bits.data());
      next = first_bit(bits.data(), limbs_for(size)) < 0 ? checks.erase(next) : std::next(next);
    }
    for (auto at = checks.lower_bound({weight, {}}); at != next;) {
      const bool is_new = span.insert(as_bits(at->second, size).data());
      if (is_new) basis.push_back(weight);
      at = is_new || ++kept <= 2 * size ? std::next(at) : checks.erase(at);
    }
  }
  return basis;
}

// Each round takes a fresh information set, and the search ends when the last third of its rounds
// changed nothing. Sums of checks far outnumber checks, so every other round asks for less.
std::optional<ByWeight> light_checks(const Form& dual, const std::vector<int>& copies) {
  ByWeight checks;
  const int full = dual.dimension();
  if (full == 0) return checks;
  const int heaviest = std::min(kHeaviestCheck, kMostColumnOnes * dual.length() / full);
  const SternSearch::Found found = [&](const Limb* x, int weight) {
    checks.emplace(weight, as_check(x, copies));
    return Work{300};
  };
  // Twice what LDPC codes take. Others have so many light checks that the search would not settle.
  const int most_rounds = std::min(12 + (dual.length() / 8), 128);
  const SentCode code(dual);
  std::vector<int> basis;
  int rank = 0;
  for (int round = 0, last = 4; round <= std::min(last, most_rounds); ++round) {
    int w_end = rank == full ? basis.back() : heaviest;
    if (round % 2 == 1) w_end = basis[rank / 4];
    const std::size_t known = checks.size();
    SternSearch search(code, round);
    for (Work work = 0; work < SternSearch::setup_work(dual);) work += search.step(w_end, found);
    if (checks.size() > known) {
      const std::vector<int> before = std::exchange(basis, drop_sums(checks, dual.mother_length()));
      if (basis != before || checks.size() != known) last = (3 * round / 2) + 4;
    }
    rank = static_cast<int>(basis.size());
    if (rank == 0 || (round >= 3 && 8 * rank < full) || (round >= 11 && 2 * rank < full)) break;
  }
  if (2 * rank < full) return std::nullopt;
  return checks;
}

Form sent_once(const Form& form) {
  std::vector<int> copies = form.copies();
  for (int& count : copies) count = std::min(count, 1);
  return copies == form.copies() ? form : Form(form.rows(), copies);
}

}  // namespace

std::shared_ptr<const SparseChecks> sparse_checks_of(const Form& form) {
  const int size = form.mother_length();
  const Form dual = dual_form(sent_once(form));
  const std::optional<ByWeight> light = light_checks(dual, form.copies());
  if (!light) return nullptr;

  // Whatever the search did, these checks hold for every row and have the rank of the dual.
  const BitMatrix columns = transposed(mother_words(form));
  Echelon span(size);
  int rank = 0;
  bool all_hold = true;
  const auto extends = [&](const Support& check) {
    if (!span.insert(as_bits(check, size).data())) return false;
    std::vector<Limb> sum(columns.limbs());
    for (const int position : check) add_limbs(sum.data(), columns[position], columns.limbs());
    all_hold = all_hold && first_bit(sum.data(), columns.limbs()) < 0;
    ++rank;
    return true;
  };
  SparseChecks checks{form.copies(), {}, std::vector<std::vector<int>>(size), {}};
  for (const auto& [weight, check] : *light) {
    extends(check);
    for (const int position : check) {
      checks.checks_at[position].push_back(static_cast<int>(checks.members.size()));
    }
    checks.members.push_back(check);
  }
  const BitMatrix dual_words = mother_words(dual);
  BitMatrix dense(0, size);
  for (int row = 0; row < dual_words.rows() && rank < dual.dimension(); ++row) {
    const Support check = as_check(dual_words[row], form.copies());
    if (extends(check)) add_limbs(dense.add_row(), as_bits(check, size).data(), dense.limbs());
  }
  if (!all_hold || rank != dual.length() - form.dimension()) {
    throw std::logic_error("the checks that were found do not define the code");
  }
  checks.dense = transposed(dense);
  return std::make_shared<const SparseChecks>(std::move(checks));
}

double sparse_checks_work(const Form& form, int w_end) {
  constexpr int kHighestWeight = 40;  // where checks of four positions take months
  if (w_end > std::min(kHighestWeight, form.length() / 4)) return kEndless;
  const double size = form.mother_length();
  // Below rate 1/2 the dual has ever more light words. Fitted at lengths 128 to 2048.
  const double excess = std::max(2 - (2.0 * form.dimension() / form.length()), 1.0);
  return excess * excess * excess * excess * size * (10'000 + (size * 50) + (size * size / 100));
}

}  // namespace polarspectrum
