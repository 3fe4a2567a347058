#include "spectrum/route.hpp"

#include <algorithm>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "code/related_forms.hpp"
#include "code/subcode.hpp"
#include "sets/sets_job.hpp"
#include "sparse/sparse_job.hpp"
#include "spectrum/cosets/cosets_job.hpp"
#include "spectrum/fixed/fixed_job.hpp"
#include "spectrum/on_route.hpp"
#include "spectrum/outside_job.hpp"
#include "spectrum/sum_job.hpp"
#include "tree/symmetry/late_checks.hpp"
#include "tree/tree_job.hpp"

namespace polarspectrum {
namespace {

constexpr std::string_view kLess = " less ";

Form in_order_of(const Route& route, const Form& form) {
  return route.is_reversed ? bit_reversed_form(form) : form;
}

std::unique_ptr<Job> tree_job(const Route& route, const Reading& reading, Form searched, int bound,
                              const RouteOptions& options, std::vector<std::uint32_t> late = {},
                              std::vector<Limb> offset = {}) {
  TreeOptions tree = options.tree;
  tree.symmetry = tree.symmetry && !options.words;  // it would leave words out
  return std::make_unique<OnRoute<TreeJob>>(route.text(), reading, std::move(searched), bound,
                                            std::move(tree), std::move(late), options.words,
                                            std::move(offset));
}

std::unique_ptr<Job> direct_job(const Route& route, const Form& form, int w_end,
                                const RouteOptions& options) {
  return tree_job(route, {form, w_end}, in_order_of(route, form), bound_for(form, w_end), options);
}

// Each row that the subcode lacks leads a coset of the subcode with the later such rows.
std::unique_ptr<Job> offset_job(const Route& route, const Form& form, int w_end,
                                const RouteOptions& options) {
  if (route.kind != offset_kind(form, options)) {
    throw std::invalid_argument("route '" + route.text() +
                                "' does not fit the subcode's dimension");
  }
  const Form whole = in_order_of(route, form);
  Form subcode = in_order_of(route, *options.outside);
  check_subcode(whole, subcode);
  const int bound = bound_for(form, w_end);
  std::vector<Summand> terms;
  for (int k = whole.dimension() - 1; k >= 0; --k) {
    const std::vector<int>& pivots = subcode.pivots();
    if (std::binary_search(pivots.begin(), pivots.end(), whole.pivots()[k])) continue;
    const std::vector<Limb> row(whole.rows()[k], whole.rows()[k + 1]);
    BitMatrix rows = subcode.rows();
    std::copy(row.begin(), row.end(), rows.add_row());
    Form larger(rows, whole.copies());
    auto coset = tree_job(route, {larger, w_end, &subcode}, subcode, bound, options, {}, row);
    if (route.kind == &kOffsetRoute) return coset;
    terms.push_back({std::move(coset), 1});
    subcode = std::move(larger);
  }
  const Reading reading(form, w_end, options.outside.get());
  return std::make_unique<OnRoute<SumJob>>("", reading, route.text(), std::move(terms));
}

std::unique_ptr<Job> dual_job(const Route& route, const Form& form, int w_end,
                              const RouteOptions& options) {
  if (!has_dual_route(form)) {
    throw std::invalid_argument("route '" + route.text() + "' needs a code without repetition");
  }
  Form dual = dual_form(in_order_of(route, form));
  Reading reading(dual, w_end);
  reading.is_dual = true;
  return tree_job(route, reading, std::move(dual), form.length(), options);
}

std::unique_ptr<Job> orbits_job(const Route& route, const Form& form, int w_end,
                                const RouteOptions& options) {
  LateChecks late = late_checks_of(in_order_of(route, form));
  return tree_job(route, {form, w_end}, std::move(late.supercode), bound_for(form, w_end), options,
                  std::move(late.columns));
}

std::unique_ptr<Job> sets_job(const Route& route, const Form& form, int w_end,
                              const RouteOptions& options) {
  const int bound = bound_for(form, w_end);
  SentCode code(form);
  Planned chosen = route.scheme ? as_named(*route.scheme, form.dimension())
                                : planned(code, bound, table_bits_within(options.memory_limit));
  return std::make_unique<OnRoute<SetsJob>>(
      "", Reading(form, w_end), std::move(code), bound, std::move(chosen),
      kernels_named<SetsKernels>(options.tree.simd), options.words);
}

std::unique_ptr<Job> sparse_job(const Route& /*route*/, const Form& form, int w_end,
                                const RouteOptions& options) {
  const std::vector<int> none;
  return std::make_unique<OnRoute<SparseJob>>("", Reading(form, w_end), needed_sparse_checks(form),
                                              bound_for(form, w_end), none, none, options.words);
}

}  // namespace

// A prefix and its pins mean the same at every weight. A scheme is made for one.
const RouteKind kDirectRoute{"direct",
                             Method::kTree,
                             PartialCounts::kLowerBounds,
                             AtLowerWeight::kGoesOn,
                             Outside::kSubtracts,
                             direct_job};
const RouteKind kOffsetRoute{
    "offset",         Method::kTree, PartialCounts::kLowerBounds, AtLowerWeight::kGoesOn,
    Outside::kOwnWay, offset_job};
const RouteKind kOffsetsRoute{
    "offsets",        Method::kTree, PartialCounts::kSayNothing, AtLowerWeight::kBeginsAgain,
    Outside::kOwnWay, offset_job};
const RouteKind kDualRoute{"dual",
                           Method::kTree,
                           PartialCounts::kSayNothing,
                           AtLowerWeight::kBeginsAgain,
                           Outside::kSubtracts,
                           dual_job};
const RouteKind kOrbitsRoute{"orbits",
                             Method::kTree,
                             PartialCounts::kLowerBounds,
                             AtLowerWeight::kGoesOn,
                             Outside::kSubtracts,
                             orbits_job};
const RouteKind kSetsRoute{"sets",
                           Method::kSets,
                           PartialCounts::kLowerBounds,
                           AtLowerWeight::kBeginsAgain,
                           Outside::kTestsEachWord,
                           sets_job};
const RouteKind kSparseRoute{"sparse",
                             Method::kSparse,
                             PartialCounts::kLowerBounds,
                             AtLowerWeight::kGoesOn,
                             Outside::kTestsEachWord,
                             sparse_job};
const RouteKind kFixedSetsRoute{
    "fixed-sets",     Method::kSets, PartialCounts::kSayNothing, AtLowerWeight::kBeginsAgain,
    Outside::kOwnWay, fixed_job};
const RouteKind kFixedSparseRoute{
    "fixed-sparse",   Method::kSparse, PartialCounts::kSayNothing, AtLowerWeight::kBeginsAgain,
    Outside::kOwnWay, fixed_job};

std::unique_ptr<Job> Route::job(const Form& form, int w_end, const RouteOptions& options) const {
  w_end = checked_w_end(w_end, form.length());
  if (subcode_route && (!options.outside || kind->outside != Outside::kSubtracts)) {
    throw std::invalid_argument("route " + in_quotes(text()) + " has no subcode to subtract");
  }
  const bool is_outside = options.outside && kind->outside != Outside::kOwnWay;
  return is_outside ? outside_job(*this, form, w_end, options)
                    : kind->make(*this, form, w_end, options);
}

PartialCounts Route::partial_counts() const {
  return subcode_route ? PartialCounts::kSayNothing : kind->partial_counts;
}

std::string Route::text() const {
  std::string text = scheme.value_or(kind->name + std::string(is_reversed ? "-reversed" : ""));
  return subcode_route ? text.append(kLess).append(*subcode_route) : text;
}

Route Route::from_text(const std::string& text) {
  if (const std::size_t at = text.find(kLess); at != std::string::npos) {
    Route route = from_text(text.substr(0, at));
    route.subcode_route = text.substr(at + kLess.size());
    return route;
  }
  for (const RouteKind* kind :
       {&kDirectRoute, &kOffsetRoute, &kOffsetsRoute, &kDualRoute, &kOrbitsRoute}) {
    for (const bool is_reversed : {false, true}) {
      if (Route route{kind, is_reversed}; route.text() == text) return route;
    }
  }
  if (const std::optional<Route> route = cosets_route(text)) return *route;
  if (text == kSparseRoute.name) return {&kSparseRoute};
  for (const RouteKind* kind : {&kSetsRoute, &kFixedSetsRoute, &kFixedSparseRoute}) {
    if (text == kind->name) return {kind};
    if (text.rfind(kind->name + std::string(":"), 0) == 0) return {kind, false, text};
  }
  throw std::invalid_argument(in_quotes(text) + " is no route for this code");
}

std::shared_ptr<const SparseChecks> needed_sparse_checks(const Form& form) {
  if (auto checks = sparse_checks_of(form)) return checks;
  throw NotApplicable(
      "the search along sparse checks found too few sparse parity checks of this code");
}

const RouteKind* offset_kind(const Form& form, const RouteOptions& options) {
  constexpr int kMostCosets = 16;  // as for the bits of an RNTI; each has a tree of its own
  const int cosets = options.outside ? form.dimension() - options.outside->dimension() : 0;
  if (cosets < 1 || cosets > kMostCosets) return nullptr;
  return cosets == 1 ? &kOffsetRoute : &kOffsetsRoute;
}

bool has_dual_route(const Form& form) {
  return *std::max_element(form.copies().begin(), form.copies().end()) <= 1;
}

}  // namespace polarspectrum
