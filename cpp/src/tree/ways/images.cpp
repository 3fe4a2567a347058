// With the late checks set aside: solve the node's own checks once, and have the sieve test the
// late ones on every image of the solutions.

#include <algorithm>

#include "tree/ways/completion.hpp"
#include "tree/ways/matcher.hpp"
#include "tree/ways/way.hpp"

namespace polarspectrum {
namespace {

class Images final : public Way {
 public:
  explicit Images(Workspace& space) : Way(space), matcher_(space), completion_(space, true) {
    sieves = true;
  }

  [[nodiscard]] bool applies(const Visit& visit) const override {
    return visit.most_paid <= kMostEnumerated;
  }

  [[nodiscard]] double estimate(const Visit& visit, double best) const override {
    const Residual& residual = visit.residual;
    const int free = visit.survey.free_count;
    const int checks = visit.node->checks;
    const int nullity = residual.known() ? residual.nullity() : std::max(free - checks, 0);
    double work = 0;
    double solutions = 1;
    if (visit.most_paid > 0) {
      work = matcher_.estimate(visit, best);
      if (work >= best) return work;
      const double share = 1 / power_of_two(residual.known() ? residual.count() : checks);
      solutions += share * sets_within(visit, visit.budget, kMostPatterns / share);
      if (solutions > kMostPatterns) return kNever;
    }
    const double positions =
        visit.weight(0) + (solutions * visit.most_paid) + ((solutions + nullity) * free / 4);
    return work + completion_.estimate(visit, static_cast<int>(solutions)) +
           space_.sieve->work(visit.doublings, positions, nullity, solutions);
  }

  bool prepare(Visit& visit) override { return visit.most_paid > 0 && visit.find_residual(space_); }

  bool run(Visit& visit) override {
    patterns_.clear();
    if (visit.most_paid == 0) {
      patterns_.close(0);
    } else if (!matcher_.collect(visit, kMostPatterns, patterns_)) {
      return false;
    }
    if (patterns_.size() == 0) return true;
    completion_.solve(visit, patterns_);
    Sieve& sieve = *space_.sieve;
    if (!completion_.describe(visit, patterns_, sieve)) return true;
    const double work = sieve.work(visit.doublings);
    if (space_.work + static_cast<Work>(work) > space_.deadline) return false;
    space_.charge(work);
    sieve.count(space_.pins, visit.doublings, space_.accumulator);
    return true;
  }

 private:
  static constexpr int kMostPatterns = 1 << 14;

  Matcher matcher_;
  Completion completion_;
  Patterns patterns_;
};

}  // namespace

std::unique_ptr<Way> make_images(Workspace& space) { return std::make_unique<Images>(space); }

}  // namespace polarspectrum
