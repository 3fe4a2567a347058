#include "engine/route.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "code/related_forms.hpp"
#include "engine/krawtchouk.hpp"

namespace polarspectrum {
namespace {

std::optional<Form> changed_form(const Form& code, RouteKind kind) {
  if (kind.dual && !has_dual_route(code)) {
    throw std::invalid_argument("route '" + kind.name() + "' needs a code without repetition");
  }
  if (kind.reversed)
    return kind.dual ? dual_form(bit_reversed_form(code)) : bit_reversed_form(code);
  if (kind.dual) return dual_form(code);
  return std::nullopt;
}

// An odd bound on an even code would only widen the search.
int bound_for(const Form& searched, int w_end, RouteKind kind) {
  if (kind.dual) return searched.length();
  return w_end % 2 == 0 ? w_end : w_end - (searched.weight_step() - 1);
}

// The pairs of an information bit and a later check. Each is a branch that a search may take in
// vain, so their number is a rough measure of how well the order of the bits suits the code.
std::int64_t late_checks(const Tree& tree, const std::vector<int>& order) {
  std::int64_t pairs = 0;
  int infos = 0;
  for (const int bit : order) {
    if (test_bit(tree.info_bits(), bit)) ++infos;
    if (test_bit(tree.check_bits(), bit)) pairs += infos;
  }
  return pairs;
}

}  // namespace

std::string RouteKind::name() const {
  return std::string(dual ? "dual" : "direct") + (reversed ? "-reversed" : "");
}

RouteKind RouteKind::named(const std::string& name) {
  for (const bool dual : {false, true}) {
    for (const bool reversed : {false, true}) {
      if (RouteKind{dual, reversed}.name() == name) return {dual, reversed};
    }
  }
  throw std::invalid_argument("route '" + name +
                              "' must be direct, dual, direct-reversed or dual-reversed");
}

Route::Route(const Form& code, int w_end, RouteKind kind, const SearchOptions& options)
    : code_(code),
      w_end_(w_end),
      kind_(kind),
      changed_(changed_form(code, kind)),
      plan_(changed_ ? *changed_ : code, bound_for(changed_ ? *changed_ : code, w_end, kind),
            options),
      crew_(plan_) {}

Counts Route::finish(const Counts& counts) const {
  const auto refuse = [] {
    return std::invalid_argument("these counts are not those of a whole search of this code");
  };
  if (counts.empty() || counts.begin()->first != 0 || counts.begin()->second != 1 ||
      counts.rbegin()->first > plan_.tree.w_end()) {
    throw refuse();
  }
  const int dimension = plan_.tree.form().dimension();
  if (kind_.dual || w_end_ == code_.length()) {
    BigInt total = 0;
    for (const auto& [weight, count] : counts) total += count;
    if (total != BigInt(1) << dimension) throw refuse();
  }
  if (!kind_.dual) return counts;

  std::vector<BigInt> sums(w_end_ + 1);
  for (const auto& [weight, count] : counts) {
    check_interrupt();
    const std::vector<BigInt> factors = krawtchouk<BigInt>(code_.length(), weight, w_end_);
    for (int k = 0; k <= w_end_; ++k) sums[k] += count * factors[k];
  }
  Counts spectrum;
  for (int k = 0; k <= w_end_; ++k) {
    if (sums[k] == 0) continue;
    if (sums[k] < 0 || static_cast<int>(lsb(sums[k])) < dimension) throw refuse();
    spectrum[k] = sums[k] >> dimension;
  }
  return spectrum;
}

bool has_dual_route(const Form& form) {
  return *std::max_element(form.copies().begin(), form.copies().end()) <= 1;
}

bool is_better_reversed(const Form& form) {
  std::vector<int> in_order(form.mother_length());
  std::iota(in_order.begin(), in_order.end(), 0);
  const Tree tree(form, 0);
  const std::int64_t as_given = late_checks(tree, in_order);
  // Reversal moves the pivots of a pre-transform, so the first test only saves building the form.
  if (5 * late_checks(tree, bit_reversal(form.mother_length())) >= 4 * as_given) return false;
  const Form reversed = bit_reversed_form(form);
  return 5 * late_checks(Tree(reversed, 0), in_order) < 4 * as_given;
}

}  // namespace polarspectrum
