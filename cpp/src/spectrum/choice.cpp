#include "spectrum/choice.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "code/related_forms.hpp"
#include "polarspectrum/search.hpp"
#include "sets/planner.hpp"
#include "spectrum/race.hpp"
#include "tree/symmetry/late_checks.hpp"

namespace polarspectrum {
namespace {

constexpr double kFirstLook = 0.03;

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

// Whether the checks come clearly earlier with the index bits reversed.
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

// The routes of the tree search, the likeliest first.
std::vector<Entrant> tree_entrants(const Form& form, int w_end) {
  constexpr int kMostRacedDimension = 160;
  const std::string order = is_better_reversed(form) ? "-reversed" : "";
  const bool dual_is_smaller = 2 * form.dimension() > form.length() && has_dual_route(form);
  // With little to prune, the smaller of the two codes is the quicker.
  if (2 * w_end >= form.length()) return {{(dual_is_smaller ? "dual" : "direct") + order}};
  std::vector<Entrant> entrants{{"direct" + order, kFirstLook}};
  if (dual_is_smaller && form.length() - form.dimension() <= kMostRacedDimension) {
    entrants.push_back({"dual" + order, kFirstLook});
  }
  if (has_late_checks(order.empty() ? form : bit_reversed_form(form))) {
    entrants.push_back({"orbits" + order, kFirstLook});
  }
  return entrants;
}

bool is_dual(const std::string& route) { return route.rfind("dual", 0) == 0; }

// A prefix and its pins mean the same at every weight, so the earlier search leads from where it is.
void go_on_with(std::pair<std::string, JobState> earlier, int w_end, std::vector<Entrant>& entrants) {
  const auto same = std::find_if(entrants.begin(), entrants.end(),
                                 [&](const Entrant& entrant) { return entrant.route == earlier.first; });
  if (same == entrants.end() || is_dual(earlier.first)) return;
  Counts& counts = earlier.second.counts;
  counts.erase(counts.upper_bound(w_end), counts.end());
  same->state = std::move(earlier.second);
  std::iter_swap(entrants.begin(), same);
}

}  // namespace

double make_way_for_sets(const Form& form, int w_end, TreeOptions& options) {
  constexpr double kLeastStepWork = 1e5;
  const double work = rough_sets_work(form, w_end);
  const auto step_work = static_cast<double>(options.step_work);
  options.step_work = static_cast<Work>(std::min(step_work, std::max(work / 8, kLeastStepWork)));
  return 1e-9 * work;
}

std::pair<std::unique_ptr<Job>, JobState> begin_spectrum(const Form& form, int w_end,
                                                         Request request) {
  check_seconds(request.seconds);
  check_seconds(request.patience);
  w_end = checked_w_end(w_end, form.length());
  std::vector<Entrant> entrants{{"sets"}};
  if (request.method != Method::kSets) {
    entrants = tree_entrants(form, w_end);
    if (request.earlier) go_on_with(std::move(*request.earlier), w_end, entrants);
  }
  if (request.method == Method::kAuto) {
    const double seconds = make_way_for_sets(form, w_end, request.options.tree);
    if (seconds < Sampling{}.ceiling) entrants.push_back({"sets", look_at(seconds), true});
  }
  RaceRules rules{request.seconds, request.threads, request.patience, {}};
  if (request.stops_at_lighter) {
    rules.has_found = [w_end](const Job& job, const Counts& counts) {
      const auto lightest = counts.upper_bound(0);
      return lightest != counts.end() && lightest->first < w_end && !is_dual(job.route());
    };
  }
  return race(std::move(entrants), rules, [&](const std::string& route) {
    return spectrum_job(form, w_end, route, request.options);
  });
}

Counts spectrum(const Form& form, int w_end, int threads) {
  Request request;
  request.seconds = std::numeric_limits<double>::infinity();
  request.threads = threads;
  const auto [job, state] = begin_spectrum(form, w_end, request);
  return job->finish(state);
}

}  // namespace polarspectrum
