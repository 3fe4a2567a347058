// With a budget for only a few paid positions: match their columns against the residual checks.

#include <algorithm>

#include "tree/ways/completion.hpp"
#include "tree/ways/histogram.hpp"
#include "tree/ways/matcher.hpp"
#include "tree/ways/way.hpp"

namespace polarspectrum {
namespace {

class Match final : public Way {
 public:
  explicit Match(Workspace& space)
      : Way(space), matcher_(space), completion_(space), found_(space.tree.w_end()) {}

  [[nodiscard]] bool applies(const Visit& visit) const override {
    return visit.most_paid > 0 && visit.most_paid <= kMostEnumerated;
  }

  [[nodiscard]] double estimate(const Visit& visit, double best) const override {
    const double completing = visit.list == nullptr ? 0 : 0.5 * completion_.estimate(visit, 1);
    return completing + matcher_.estimate(visit, best - completing);
  }

  bool prepare(Visit& visit) override { return visit.find_residual(space_); }

  bool run(Visit& visit) override { return visit.list == nullptr ? count(visit) : list(visit); }

 private:
  bool count(Visit& visit) {
    const bool finished = matcher_.find(visit, [&](const int*, int, int price) {
      found_.add(price, 1);
      return true;
    });
    if (finished) found_.move_to(space_, visit, visit.residual.nullity());
    found_.clear();
    return finished;
  }

  bool list(Visit& visit) {
    constexpr double kMostPatterns = 1 << 16;
    // Each pattern has 2^nullity words, of which the pins leave a share.
    const double room =
        visit.list->room() * power_of_two(visit.pins) / power_of_two(visit.residual.nullity());
    const int most = static_cast<int>(std::min(room, kMostPatterns));
    const bool finished = matcher_.collect(visit, most, patterns_);
    if (!finished || patterns_.size() == 0) return finished;
    completion_.solve(visit, patterns_);
    return completion_.list(visit, patterns_);
  }

  Matcher matcher_;
  Completion completion_;
  Patterns patterns_;
  PriceHistogram found_;
};

}  // namespace

std::unique_ptr<Way> make_match(Workspace& space) { return std::make_unique<Match>(space); }

}  // namespace polarspectrum
