// With a budget for only a few paid positions: match their columns against the residual checks.

#include <algorithm>

#include "engine/ways/completion.hpp"
#include "engine/ways/histogram.hpp"
#include "engine/ways/matcher.hpp"
#include "engine/ways/way.hpp"

namespace polarspectrum {
namespace {

class Match final : public Way {
 public:
  explicit Match(Workspace& space)
      : Way(space), matcher_(space), completion_(space), found_(space.tree.w_end()) {}

  [[nodiscard]] bool applies(const Job& job) const override {
    return job.most_paid > 0 && job.most_paid <= kMostEnumerated;
  }

  [[nodiscard]] double estimate(const Job& job, double best) const override {
    const Survey& survey = job.survey;
    double work = job.residual.pending_work(job, space_) + Columns::work(job, space_);
    if (job.most_paid > 1) work += 3 * survey.paid_count;
    if (job.list != nullptr && work < best) work += 0.5 * completion_.estimate(job, 1);
    const int checks = job.residual.known() ? job.residual.count() : job.node->checks;
    const double per_lookup =
        3.5 + (8.0 * survey.paid_count / (job.most_paid * power_of_two(checks)));
    return work + (per_lookup * sets_within(job, job.budget - survey.classes[0].price,
                                            (best - work) / per_lookup));
  }

  bool prepare(Job& job) override { return job.residual.find(job, space_); }

  bool run(Job& job) override { return job.list == nullptr ? count(job) : list(job); }

 private:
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
    const double room =
        job.list->room() * power_of_two(job.pins) / power_of_two(job.residual.nullity());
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
