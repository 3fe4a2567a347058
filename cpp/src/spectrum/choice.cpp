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
double late_checks(const Tree& tree, const std::vector<int>& order) {
  std::int64_t pairs = 0;
  int infos = 0;
  for (const int bit : order) {
    if (test_bit(tree.info_bits(), bit)) ++infos;
    if (test_bit(tree.check_bits(), bit)) pairs += infos;
  }
  return static_cast<double>(pairs);
}

struct Order {
  bool is_reversed;
  double lateness;  // the share of all pairs of an information bit and a check that are late
};

// The index bits are reversed if the checks then come clearly earlier.
Order better_order(const Form& form) {
  const int size = form.mother_length();
  std::vector<int> in_order(size);
  std::iota(in_order.begin(), in_order.end(), 0);
  const Tree tree(form, 0);
  const double pairs = std::max(1.0 * tree.infos_before(size) * tree.checks_before(size), 1.0);
  const double as_given = late_checks(tree, in_order);
  // Reversal moves the pivots of a pre-transform, so the first test only saves building the form.
  if (late_checks(tree, bit_reversal(size)) < 0.8 * as_given) {
    const Form other = bit_reversed_form(form);
    const double reversed = late_checks(Tree(other, 0), in_order);
    if (reversed < 0.8 * as_given) return {true, std::min(reversed / pairs, 1.0)};
  }
  return {false, as_given / pairs};
}

// The routes of the tree search, the likeliest first.
std::vector<Entrant> tree_entrants(const Form& form, int w_end, const std::string& order) {
  constexpr int kMostRacedDimension = 160;
  const bool dual_is_smaller = 2 * form.dimension() > form.length() && has_dual_route(form);
  // With little to prune, the smaller of the two codes is the quicker.
  if (2 * w_end >= form.length()) return {{(dual_is_smaller ? "dual" : "direct") + order}};
  std::vector<Entrant> entrants{{"direct" + order, kFirstLook}};
  if (dual_is_smaller && form.length() - form.dimension() <= kMostRacedDimension) {
    entrants.push_back({"dual" + order, kFirstLook});
  }
  entrants.push_back({"orbits" + order, kFirstLook});
  return entrants;
}

bool is_dual(const std::string& route) { return route.rfind("dual", 0) == 0; }

// A prefix and its pins mean the same at every weight, so the earlier search leads from where it
// is.
void go_on_with(std::pair<std::string, JobState> earlier, int w_end,
                std::vector<Entrant>& entrants) {
  const auto same = std::find_if(entrants.begin(), entrants.end(), [&](const Entrant& entrant) {
    return entrant.route == earlier.first;
  });
  if (same == entrants.end() || is_dual(earlier.first)) return;
  Counts& counts = earlier.second.counts;
  counts.erase(counts.upper_bound(w_end), counts.end());
  same->begun = std::move(earlier.second);
  std::iter_swap(entrants.begin(), same);
}

bool has_lighter(const Job& job, const Counts& counts, int w_end) {
  const auto lightest = counts.upper_bound(0);
  return lightest != counts.end() && lightest->first < w_end && !is_dual(job.route());
}

}  // namespace

// While the sets are too quick to pay for sampling the tree, it gets a share of their time.
double first_turn(double sets_seconds, double lateness) {
  constexpr double kWorthSampling = 2e-3;
  const double share = 0.7 - (0.6 * lateness);
  return std::min(share * sets_seconds, std::max(kWorthSampling, share * sets_seconds / 6));
}

Work step_work_beside(double sets_seconds) {
  constexpr double kLeastStepWork = 2e5;
  const auto usual = static_cast<double>(TreeOptions{}.step_work);
  return static_cast<Work>(std::clamp(1e9 * sets_seconds / 3, kLeastStepWork, usual));
}

std::pair<std::unique_ptr<Job>, JobState> begin_spectrum(const Form& form, int w_end,
                                                         Request request) {
  check_seconds(request.seconds);
  check_seconds(request.patience);
  check_seconds(request.time_limit);
  w_end = checked_w_end(w_end, form.length());
  std::vector<Entrant> entrants{{"sets"}};
  if (request.method != Method::kSets) {
    const Order order = better_order(form);
    entrants = tree_entrants(form, w_end, order.is_reversed ? "-reversed" : "");
    if (request.earlier) go_on_with(std::move(*request.earlier), w_end, entrants);
    if (request.method == Method::kAuto) {
      const double seconds = 1e-9 * rough_sets_work(form, w_end);
      request.options.tree.step_work = step_work_beside(seconds);
      const double look = first_turn(seconds, order.lateness);
      if (seconds < Sampling{}.ceiling) entrants.push_back({"sets", look, seconds});
    }
  }
  RaceRules rules{request.seconds, request.threads, request.patience, {}, request.time_limit};
  if (request.stops_at_lighter) {
    rules.has_found = [w_end](const Job& job, const Counts& counts) {
      return has_lighter(job, counts, w_end);
    };
  }
  return race(std::move(entrants), rules, [&](const std::string& route) -> std::unique_ptr<Job> {
    if (route == "orbits" && !has_late_checks(form)) return nullptr;
    if (route == "orbits-reversed" && !has_late_checks(bit_reversed_form(form))) return nullptr;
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
