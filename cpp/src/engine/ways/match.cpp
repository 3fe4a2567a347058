// With a budget for only a few paid positions: match their columns against the residual checks.

#include <algorithm>

#include "engine/ways/completion.hpp"
#include "engine/ways/histogram.hpp"
#include "engine/ways/matcher.hpp"
#include "engine/ways/way.hpp"

namespace polarspectrum {
namespace {

// The number of sets of positions, from class `first` on, whose price is within the budget.
double sets_within(const Survey& survey, int first, int budget) {
  if (first == survey.class_count || survey.classes[first].price > budget) return 1;
  const PriceClass& group = survey.classes[first];
  double sets = 0;
  double choices = 1;
  for (int k = 0; k <= group.count && k * group.price <= budget; ++k) {
    sets += choices * sets_within(survey, first + 1, budget - (k * group.price));
    choices *= static_cast<double>(group.count - k) / (k + 1);
  }
  return sets;
}

class Match final : public Way {
 public:
  explicit Match(Workspace& space)
      : Way(space), matcher_(space), completion_(space), found_(space.tree.w_end()) {}

  [[nodiscard]] double estimate(const Job& job) const override {
    constexpr int kMostClassesTimesMembers = 100;  // keeps sets_within() quick
    const Survey& survey = job.survey;
    if (job.most_paid == 0 || job.most_paid > Matcher::kMostMembers ||
        (job.most_paid > 2 && survey.class_count * job.most_paid > kMostClassesTimesMembers)) {
      return kNever;
    }
    if (job.residual.known() && !job.residual.solvable()) return 0;
    const int checks = job.residual.known() ? job.residual.count() : job.node->checks;
    const double lookups = sets_within(survey, 0, job.budget - survey.classes[0].price);
    const double sets = lookups * survey.paid_count / job.most_paid;
    double work = job.residual.pending_work(job, space_) + keying_work(job, checks) +
                  (3.5 * lookups) + (8 * sets / power_of_two(checks));
    if (job.list != nullptr) work += 0.5 * completion_.estimate(job, 1);
    return work;
  }

  bool prepare(Job& job) override {
    if (job.residual.known()) return false;
    job.residual.find(job, space_);
    return true;
  }

  bool run(Job& job) override {
    if (!job.residual.solvable()) return true;
    space_.charge(keying_work(job, job.residual.count()));
    return job.list == nullptr ? count(job) : list(job);
  }

 private:
  [[nodiscard]] double keying_work(const Job& job, int checks) const {
    const double per_check = 1 + (job.node->size * space_.block_work / 20);
    return 30 + (std::min(checks, Matcher::kKeyBits) * per_check) +
           (job.survey.paid_count * (job.most_paid > 1 ? 4 : 2));
  }

  bool count(Job& job) {
    const bool finished = matcher_.find(job, [&](const int*, int, int price) {
      found_.add(price, 1);
      return true;
    });
    if (finished) found_.move_to(space_, job, job.residual.nullity());
    found_.clear();
    return finished;
  }

  bool list(Job& job) {
    constexpr double kMostPatterns = 1 << 16;
    // Each pattern has 2^nullity words, of which the pins leave a share.
    const double room = job.list->room() * power_of_two(job.pins) / power_of_two(job.residual.nullity());
    const int most = static_cast<int>(std::min(room, kMostPatterns));
    patterns_.clear();
    const bool finished = matcher_.find(job, [&](const int* positions, int size, int price) {
      for (int k = 0; k < size; ++k) patterns_.add_position(positions[k]);
      patterns_.close(price);
      return patterns_.size() <= most;
    });
    if (!finished || patterns_.size() == 0) return finished;
    completion_.solve(job, patterns_);
    return completion_.list(job, patterns_);
  }

  Matcher matcher_;
  Completion completion_;
  Patterns patterns_;
  PriceHistogram found_;
};

}  // namespace

std::unique_ptr<Way> make_match(Workspace& space) { return std::make_unique<Match>(space); }

}  // namespace polarspectrum
