#include "spectrum/cosets/cosets_planner.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "sets/planner.hpp"

namespace polarspectrum {
namespace {

constexpr double kCosetOverhead = 1.5e5;  // a term's form, job and worker, measured at length 256
constexpr double kCosetsPlanningShare = 0.1;
constexpr double kMostCosetsPlanning = 3e8;
constexpr double kLeastCosetSampling = 4e5;
constexpr std::size_t kMostCandidates = 4;  // for the next subcode
constexpr int kMostSampledTerms = 4;
constexpr int kMostIdleSteps = 3;  // in a row. A step of one dimension may gain nothing by itself

bool is_quicker(const CosetsPlan& a, const CosetsPlan& b) {
  return std::tie(a.work, a.words) < std::tie(b.work, b.words);
}

}  // namespace

// A smaller group may keep subcodes where the whole one keeps none. Its shifts come first.
std::optional<CosetsPlan> CosetsPlanner::plan(const Form& form, int w_end, Permutations group) {
  spent_ = paid_ = 0;
  for (; !group.empty(); group.pop_back()) {
    std::optional<CosetsPlan> best;
    CosetsPlan last{group, CosetOrbits(form, group), {}, {}};
    for (int idle = 0; levels_ > 0 ? last.orbits.levels() < levels_ : idle < kMostIdleSteps;) {
      std::optional<CosetsPlan> next = step(last, w_end);
      if (!next) break;
      // While the words become fewer, a plan that is behind may yet catch up.
      const bool gains = next->work < 0.9 * least_ || 1.5 * next->words < last.words;
      idle = gains ? 0 : idle + 1;
      last = std::move(*next);
      const bool leads = last.work <= least_ && (!best || is_quicker(last, *best));
      if (last.orbits.has_joined() && (leads || levels_ > 0)) best = last;
      if (2 * last.work < least_) paid_ = spent_;
      least_ = std::min(least_, last.work);
    }
    if (last.orbits.has_joined()) return best;
  }
  return std::nullopt;
}

// The tree or the sets: a subcode's further checks are not sparse.
Choice CosetsPlanner::counter_for(const Form& form, int w_end, double sampling) const {
  const Method first = method_ == Method::kSets ? Method::kSets : Method::kTree;
  Choice choice = likeliest_route(form, w_end, first, options_, sampling);
  if (method_ != Method::kAuto ||
      rough_sets_work(form, w_end) > 2 * std::min(choice.work, Sampling{}.ceiling))
    return choice;
  const Choice sets = likeliest_route(form, w_end, Method::kSets, options_, sampling);
  return sets.work < choice.work ? sets : choice;
}

// The further a plan is behind, the less it gets.
bool CosetsPlanner::may_spend(const CosetsPlan& plan, double work) const {
  const double share = kCosetsPlanningShare * (plan.work > least_ ? least_ / plan.work : 1);
  const bool is_weighed = plan.orbits.has_joined();
  return levels_ > 0 || spent_ + work < std::min(is_weighed ? paid_ + (share * least_) : kEndless,
                                                 kMostCosetsPlanning);
}

std::optional<CosetsPlan> CosetsPlanner::step(CosetsPlan& plan, int w_end) {
  std::optional<CosetsPlan> best;
  if (!may_spend(plan, plan.orbits.stabilisers_work())) return best;
  spent_ += plan.orbits.stabilisers_work();
  std::size_t tried = 0;
  for (const std::vector<int>& check : plan.orbits.next_checks()) {
    if (tried++ == kMostCandidates || (best && !may_spend(std::min(plan, *best, is_quicker), 0)))
      break;
    std::optional<CosetOrbits> orbits = plan.orbits.refined(check);
    if (!orbits) continue;
    CosetsPlan next{plan.group, std::move(*orbits), plan.checks, plan.term_work, plan.route};
    next.checks.push_back(check);
    next.term_work.push_back(kEndless);
    if (next.orbits.has_joined()) weigh(next, w_end);
    if (!best || is_quicker(next, *best)) best = std::move(next);
  }
  return best;
}

// The last term has the longest orbit, as most have. Terms differ tenfold all the same, so a plan
// that seems to lead has a few more of them sampled.
void CosetsPlanner::weigh(CosetsPlan& plan, int w_end) {
  if (!least_is_known_) least_ = counter_for(code_, w_end_, kLeastCosetSampling).work;
  least_is_known_ = true;
  const std::vector<CosetOrbits::Span> terms = plan.orbits.terms();
  const double overhead = kCosetOverhead * static_cast<double>(terms.size());
  spent_ += overhead / 8;
  if (levels_ == 0 && overhead > least_) return;
  const double sampling = std::clamp(least_ / 2500, kLeastCosetSampling, 2e6);
  const int deepest =
      static_cast<int>(std::count_if(terms.begin() + 1, terms.end(), [&](auto& term) {
        return term.level == plan.orbits.levels();
      }));
  const int samples = std::min(deepest, kMostSampledTerms);
  double& mean = plan.term_work.back();
  for (int k = 0; k < samples && (k == 0 || mean * deepest < least_); ++k) {
    const Choice one =
        counter_for(plan.orbits.form_of(terms.rbegin()[k * deepest / samples]), w_end, sampling);
    spent_ += 2 * (sampling + kCosetOverhead);
    mean = k == 0 ? one.work : ((k * mean) + one.work) / (k + 1);
    if (k == 0) plan.route = one.route;
  }
  plan.work = overhead + (mean / 2);  // the subcode has half the words of a term
  plan.words = 0;
  for (auto term = terms.begin() + 1; term != terms.end(); ++term) {
    plan.work += plan.term_work[term->level - 1];
    plan.words += std::ldexp(1, -plan.orbits.codimension(term->level));
  }
}

}  // namespace polarspectrum
