#include "spectrum/route.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "code/related_forms.hpp"
#include "enumerator/macwilliams.hpp"
#include "sets/sets_job.hpp"
#include "tree/symmetry/late_checks.hpp"
#include "tree/tree_job.hpp"

namespace polarspectrum {
namespace {

// From the counts of a whole search to the spectrum. The dual's complete distribution gives that.
struct Reading {
  int length;
  int dimension;  // of the code whose words were counted
  int w_end;
  bool dual = false;

  [[nodiscard]] Counts spectrum(const Counts& counts) const {
    BigInt total = 0;
    for (const auto& [weight, count] : counts) total += count;
    const int bound = dual ? length : w_end;
    if (!counts.empty() && *counts.begin() == Counts::value_type(0, 1) &&
        counts.rbegin()->first <= bound && (bound < length || total == BigInt(1) << dimension)) {
      if (!dual) return counts;
      if (auto found = dual_spectrum(counts, length, dimension, w_end)) return *found;
    }
    throw std::invalid_argument("these counts are not those of a whole search of this code");
  }
};

template <class Counter>
class OnRoute final : public Counter {
 public:
  // Without a name it keeps the counter's.
  template <class... Arguments>
  OnRoute(std::string name, Reading reading, Arguments&&... arguments)
      : Counter(std::forward<Arguments>(arguments)...), name_(std::move(name)), reading_(reading) {}

  [[nodiscard]] std::string route() const override {
    return name_.empty() ? Counter::route() : name_;
  }
  [[nodiscard]] Counts result(const Counts& counts) const override {
    return reading_.spectrum(counts);
  }

 private:
  std::string name_;
  Reading reading_;
};

// An odd bound on an even code would only widen the search.
int bound_for(const Form& form, int w_end) {
  return w_end % 2 == 1 ? w_end + 1 - form.weight_step() : w_end;
}

Form in_order_of(const Route& route, const Form& form) {
  return route.is_reversed ? bit_reversed_form(form) : form;
}

std::unique_ptr<Job> tree_job(const Route& route, const Reading& reading, Form searched, int bound,
                              const RouteOptions& options, std::vector<std::uint32_t> late = {}) {
  TreeOptions tree = options.tree;
  tree.symmetry = tree.symmetry && !options.words;  // it would leave words out
  return std::make_unique<OnRoute<TreeJob>>(route.text(), reading, std::move(searched), bound,
                                            std::move(tree), std::move(late), options.words);
}

std::unique_ptr<Job> direct_job(const Route& route, const Form& form, int w_end,
                                const RouteOptions& options) {
  return tree_job(route, {form.length(), form.dimension(), w_end}, in_order_of(route, form),
                  bound_for(form, w_end), options);
}

std::unique_ptr<Job> dual_job(const Route& route, const Form& form, int w_end,
                              const RouteOptions& options) {
  if (!has_dual_route(form)) {
    throw std::invalid_argument("route '" + route.text() + "' needs a code without repetition");
  }
  Form dual = dual_form(in_order_of(route, form));
  const Reading reading{form.length(), dual.dimension(), w_end, true};
  return tree_job(route, reading, std::move(dual), form.length(), options);
}

std::unique_ptr<Job> orbits_job(const Route& route, const Form& form, int w_end,
                                const RouteOptions& options) {
  LateChecks late = late_checks_of(in_order_of(route, form));
  return tree_job(route, {form.length(), form.dimension(), w_end}, std::move(late.supercode),
                  bound_for(form, w_end), options, std::move(late.columns));
}

std::unique_ptr<Job> sets_job(const Route& route, const Form& form, int w_end,
                              const RouteOptions& options) {
  const int bound = bound_for(form, w_end);
  SentCode code(form);
  const auto as_named = [&](const std::string& text) -> Planned {
    const Scheme scheme = Scheme::from_text(text, form.dimension());
    return {scheme, SetFamily(scheme.seed)};
  };
  Planned chosen = route.scheme ? as_named(*route.scheme)
                                : planned(code, bound, table_bits_within(options.memory_limit));
  return std::make_unique<OnRoute<SetsJob>>(
      "", Reading{form.length(), form.dimension(), w_end}, std::move(code), bound,
      std::move(chosen), kernels_named<SetsKernels>(options.tree.simd), options.words);
}

}  // namespace

// A prefix and its pins mean the same at every weight. A scheme is made for one.
const RouteKind kDirectRoute{"direct", Method::kTree, PartialCounts::kLowerBounds,
                             AtLowerWeight::kGoesOn, direct_job};
const RouteKind kDualRoute{"dual", Method::kTree, PartialCounts::kSayNothing,
                           AtLowerWeight::kBeginsAgain, dual_job};
const RouteKind kOrbitsRoute{"orbits", Method::kTree, PartialCounts::kLowerBounds,
                             AtLowerWeight::kGoesOn, orbits_job};
const RouteKind kSetsRoute{"sets", Method::kSets, PartialCounts::kLowerBounds,
                           AtLowerWeight::kBeginsAgain, sets_job};

std::unique_ptr<Job> Route::job(const Form& form, int w_end, const RouteOptions& options) const {
  return kind->make(*this, form, checked_w_end(w_end, form.length()), options);
}

std::string Route::text() const {
  return scheme.value_or(kind->name + std::string(is_reversed ? "-reversed" : ""));
}

Route Route::from_text(const std::string& text) {
  for (const RouteKind* kind : {&kDirectRoute, &kDualRoute, &kOrbitsRoute}) {
    for (const bool is_reversed : {false, true}) {
      if (Route route{kind, is_reversed}; route.text() == text) return route;
    }
  }
  if (text == kSetsRoute.name) return {&kSetsRoute};
  if (text.rfind(kSetsRoute.name, 0) == 0) return {&kSetsRoute, false, text};
  throw std::invalid_argument("route " + in_quotes(text) +
                              " must be sets, or direct, dual or orbits with or without -reversed");
}

bool has_dual_route(const Form& form) {
  return *std::max_element(form.copies().begin(), form.copies().end()) <= 1;
}

}  // namespace polarspectrum
