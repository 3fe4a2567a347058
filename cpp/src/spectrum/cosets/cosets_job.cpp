#include "spectrum/cosets/cosets_job.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "code/patterns.hpp"
#include "code/related_forms.hpp"
#include "group/symmetries.hpp"
#include "polarspectrum/interrupt.hpp"
#include "sets/scheme.hpp"
#include "spectrum/cosets/cosets_planner.hpp"
#include "spectrum/on_route.hpp"
#include "spectrum/sum_job.hpp"

namespace polarspectrum {
namespace {

std::unique_ptr<Job> cosets_job(const Route& route, const Form& form, int w_end,
                                const RouteOptions& options);

constexpr RouteKind cosets_by(const char* name, Method method) {
  return {name,
          method,
          PartialCounts::kSayNothing,
          AtLowerWeight::kBeginsAgain,
          Outside::kSubtracts,
          cosets_job};
}

// The name that starts the others comes last.
constexpr std::array kCosetsRoutes{cosets_by("cosets-tree", Method::kTree),
                                   cosets_by("cosets-sets", Method::kSets),
                                   cosets_by("cosets", Method::kAuto)};

const RouteKind& cosets_kind(Method method) {
  return *std::find_if(kCosetsRoutes.begin(), kCosetsRoutes.end() - 1,
                       [&](const RouteKind& kind) { return kind.method == method; });
}

void require_cosets(bool holds) {
  if (!holds) throw std::invalid_argument("this route by cosets is not one of this code");
}

// The last field takes all that is left.
std::vector<std::string> fields_of(const std::string& text, char separator, std::size_t most) {
  std::vector<std::string> fields(1);
  for (const char letter : text) {
    if (letter == separator && fields.size() < most) {
      fields.emplace_back();
    } else {
      fields.back() += letter;
    }
  }
  return fields;
}

// What is counted: the code up to w_end, or all of its dual.
struct CosetsSide {
  CosetsSide(const Form& code, int w_end, bool is_dual)
      : form(is_dual ? dual_form(code) : code),
        bound(is_dual ? code.length() : w_end),
        reading(form, w_end) {
    reading.is_dual = is_dual;
  }

  // The dual form has its positions in reverse order.
  [[nodiscard]] Permutations group_from(Permutations group) const {
    if (!reading.is_dual) return group;
    for (Permutation& p : group) {
      std::reverse(p.begin(), p.end());
      for (int& j : p) j = form.mother_length() - 1 - j;
    }
    return group;
  }

  // In the text, a term has no route of its own if it is that of the term before.
  template <class MakeTerm>
  [[nodiscard]] std::unique_ptr<Job> job(const CosetsPlan& plan, MakeTerm make_term) const {
    std::string text = cosets_kind(plan.route.kind->method).name;
    text += (reading.is_dual ? "-dual;" : ";") + text_of(plan.group) + ';' + text_of(plan.checks);
    const std::vector<CosetOrbits::Span> spans = plan.orbits.terms();
    std::vector<Summand> terms;
    for (std::size_t k = 0; k < spans.size(); ++k) {
      check_interrupt();
      const bool is_like = k > 1 && spans[k].level == spans[k - 1].level &&
                           abs(spans[k].factor) == abs(spans[k - 1].factor);
      terms.push_back({make_term(plan.orbits.form_of(spans[k]), k), spans[k].factor, is_like});
      const std::string route = terms[k].job->route();
      text += k == 0 ? ';' : '|';
      if (k == 0 || route != terms[k - 1].job->route()) text += route;
    }
    return std::make_unique<OnRoute<SumJob>>("", reading, text, std::move(terms));
  }

  Form form;
  int bound;
  Reading reading;
};

std::unique_ptr<Job> named_cosets(const CosetsSide& side, Method method,
                                  const std::vector<std::string>& fields,
                                  const RouteOptions& options) {
  require_cosets(fields.size() == 4 && method != Method::kAuto);
  const Permutations group = permutations_from_text(fields[1], side.form.mother_length());
  CosetsPlan plan{group,
                  CosetOrbits(side.form, group),
                  positions_from_text(fields[2], side.form.dimension()),
                  {},
                  {method == Method::kTree ? &kDirectRoute : &kSetsRoute}};
  for (const std::vector<int>& check : plan.checks) {
    require_cosets(*std::max_element(check.begin(), check.end()) < plan.orbits.dimension());
    std::optional<CosetOrbits> next = plan.orbits.refined(check);
    if (!next) throw std::invalid_argument("this route has too many cosets");
    plan.orbits = std::move(*next);
  }
  std::vector<std::string> routes = fields_of(fields[3], '|', SumJob::kMostTerms);
  require_cosets(routes.size() == plan.orbits.terms().size());
  return side.job(plan, [&](const Form& term, std::size_t k) {
    if (k > 0 && routes[k].empty()) routes[k] = routes[k - 1];
    require_cosets(!cosets_route(routes[k]));
    return spectrum_job(term, side.bound, routes[k], options);
  });
}

// The tree search has these already.
bool is_translation(const Permutation& p) {
  for (int j = 0; j < static_cast<int>(p.size()); ++j) {
    if (p[j] != (j ^ p[0])) return false;
  }
  return true;
}

// Whether each side that is worth a plan is the dual. That goes first: its plan is the surer.
std::vector<bool> sides_to_plan(const Form& form, int w_end) {
  constexpr int kMostDualDimension = 80;  // no group brings a larger one within reach
  if (2 * form.dimension() <= form.length() || !has_dual_route(form)) return {false};
  if (2 * w_end >= form.length()) return {true};
  if (form.length() - form.dimension() > kMostDualDimension) return {false};
  return {true, false};
}

std::unique_ptr<Job> cosets_job(const Route& route, const Form& form, int w_end,
                                const RouteOptions& options) {
  const Method method = route.kind->method;
  const std::vector<std::string> fields = fields_of(route.text(), ';', 4);
  const std::vector<std::string> head = fields_of(fields[0], ':', 2);
  const bool is_dual = head[0] == route.kind->name + std::string("-dual") && has_dual_route(form);
  require_cosets((is_dual || head[0] == route.kind->name) && !options.words);
  RouteOptions inner = options;
  inner.symmetries = nullptr;  // they are the code's
  if (fields.size() > 1) return named_cosets({form, w_end, is_dual}, method, fields, inner);

  const std::vector<int> levels = numbers_in(head.size() > 1 ? head[1] : "", ',');
  const Permutations group = options.symmetries ? options.symmetries->generators() : Permutations{};
  if (levels.empty() && std::all_of(group.begin(), group.end(), is_translation)) {
    throw NotApplicable("no symmetry was found for orbits of cosets");
  }
  CosetsPlanner planner(form, w_end, method, inner, levels.empty() ? 0 : levels[0]);
  std::optional<std::pair<CosetsSide, CosetsPlan>> best;
  for (const bool of_dual :
       is_dual || !levels.empty() ? std::vector{is_dual} : sides_to_plan(form, w_end)) {
    const CosetsSide side(form, w_end, of_dual);
    if (auto plan = planner.plan(side.form, side.bound, side.group_from(group))) {
      best.emplace(side, std::move(*plan));
    }
  }
  if (!best) throw NotApplicable("orbits of cosets would not speed up this count");
  const CosetsSide& side = best->first;
  const CosetsPlan& plan = best->second;
  return side.job(plan, [&](const Form& term, std::size_t /*k*/) {
    try {
      return plan.route.job(term, side.bound, inner);
    } catch (const std::invalid_argument&) {  // as one with late checks, for a term without any
      return Route{&kDirectRoute}.job(term, side.bound, inner);
    }
  });
}

}  // namespace

std::optional<Route> cosets_route(const std::string& text) {
  for (const RouteKind& kind : kCosetsRoutes) {
    if (text.rfind(kind.name, 0) == 0) return Route{&kind, false, text};
  }
  return std::nullopt;
}

// The search for the group, and the first step of a plan. A pure code tends to have a large group
// whose plans all lose to the tree's own symmetry: finding that out took 5 times as long on
// RM(4,9).
Entrant cosets_entrant(const Form& form, Method method) {
  const double size = form.mother_length();
  const double factor = dynamic_frozen_bits(form).empty() ? 5 : 1;
  return {{&cosets_kind(method)}, factor * (3e6 + (2500 * size) + (2 * size * size))};
}

}  // namespace polarspectrum
