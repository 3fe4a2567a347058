// With no budget for any paid position: the words are the solutions of one linear system.

#include <algorithm>

#include "tree/ways/completion.hpp"
#include "tree/ways/way.hpp"

namespace polarspectrum {
namespace {

class Solve final : public Way {
 public:
  explicit Solve(Workspace& space) : Way(space), completion_(space) { nothing_paid_.close(0); }

  [[nodiscard]] bool applies(const Visit& visit) const override { return visit.most_paid == 0; }

  [[nodiscard]] double estimate(const Visit& visit, double /*best*/) const override {
    return completion_.estimate(visit, 1);
  }

  bool run(Visit& visit) override {
    const int nullity = completion_.solve(visit, nothing_paid_);
    if (!completion_.is_solved(0)) return true;
    if (visit.list != nullptr) {
      return power_of_two(std::max(nullity - visit.pins, 0)) <= visit.list->room() &&
             completion_.list(visit, nothing_paid_);
    }
    space_.accumulator.add_words(visit.weight(0), nullity + visit.doublings, 1);
    return true;
  }

 private:
  Completion completion_;
  Patterns nothing_paid_;
};

}  // namespace

std::unique_ptr<Way> make_solve(Workspace& space) { return std::make_unique<Solve>(space); }

}  // namespace polarspectrum
