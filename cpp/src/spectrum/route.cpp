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
  bool dual;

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
class Route final : public Counter {
 public:
  // Without a name it keeps the counter's.
  template <class... Arguments>
  Route(std::string name, Reading reading, Arguments&&... arguments)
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

std::unique_ptr<Job> sets_route(const Form& form, int w_end, const std::string& route,
                                const RouteOptions& options) {
  const int bound = bound_for(form, w_end);
  SentCode code(form);
  const auto as_named = [&]() -> Planned {
    const Scheme scheme = Scheme::from_text(route, form.dimension());
    return {scheme, SetFamily(scheme.seed)};
  };
  Planned chosen =
      route == "sets" ? planned(code, bound, table_bits_within(options.memory_limit)) : as_named();
  return std::make_unique<Route<SetsJob>>(
      "", Reading{form.length(), form.dimension(), w_end, false}, std::move(code), bound,
      std::move(chosen), kernels_named<SetsKernels>(options.tree.simd), options.words);
}

}  // namespace

bool has_dual_route(const Form& form) {
  return *std::max_element(form.copies().begin(), form.copies().end()) <= 1;
}

std::unique_ptr<Job> spectrum_job(const Form& form, int w_end, const std::string& route,
                                  const RouteOptions& options) {
  w_end = checked_w_end(w_end, form.length());
  if (route.rfind("sets", 0) == 0) return sets_route(form, w_end, route, options);
  const std::string kind = route.substr(0, route.find('-'));
  const bool reversed = route == kind + "-reversed";
  const bool dual = kind == "dual";
  if ((kind != "direct" && !dual && kind != "orbits") || (route != kind && !reversed)) {
    throw std::invalid_argument(
        "route " + in_quotes(route) +
        " must be sets, or direct, dual or orbits with or without -reversed");
  }
  if (dual && !has_dual_route(form)) {
    throw std::invalid_argument("route '" + route + "' needs a code without repetition");
  }
  Form searched = reversed ? bit_reversed_form(form) : form;
  if (dual) searched = dual_form(searched);
  const Reading reading{form.length(), searched.dimension(), w_end, dual};
  const int bound = dual ? form.length() : bound_for(searched, w_end);
  std::vector<std::uint32_t> late_columns;
  if (kind == "orbits") {
    LateChecks late = late_checks_of(searched);
    searched = std::move(late.supercode);
    late_columns = std::move(late.columns);
  }
  TreeOptions tree = options.tree;
  tree.symmetry = tree.symmetry && !options.words;  // it would leave words out
  return std::make_unique<Route<TreeJob>>(route, reading, std::move(searched), bound,
                                          std::move(tree), std::move(late_columns), options.words);
}

}  // namespace polarspectrum
