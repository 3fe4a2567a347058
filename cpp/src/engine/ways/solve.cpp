// With no budget for any paid position: the words are the solutions of one linear system.

#include <algorithm>

#include "engine/ways/completion.hpp"
#include "engine/ways/way.hpp"

namespace polarspectrum {
namespace {

class Solve final : public Way {
 public:
  explicit Solve(Workspace& space) : Way(space), completion_(space) { nothing_paid_.close(0); }

  [[nodiscard]] bool applies(const Job& job) const override { return job.most_paid == 0; }

  [[nodiscard]] double estimate(const Job& job, double /*best*/) const override {
    return completion_.estimate(job, 1);
  }

  bool run(Job& job) override {
    const int nullity = completion_.solve(job, nothing_paid_);
    if (!completion_.is_solved(0)) return true;
    if (job.list != nullptr) {
      return power_of_two(std::max(nullity - job.pins, 0)) <= job.list->room() &&
             completion_.list(job, nothing_paid_);
    }
    space_.tally.add_words(job.weight(0), nullity + job.doublings, 1);
    return true;
  }

 private:
  Completion completion_;
  Patterns nothing_paid_;
};

}  // namespace

std::unique_ptr<Way> make_solve(Workspace& space) { return std::make_unique<Solve>(space); }

}  // namespace polarspectrum
