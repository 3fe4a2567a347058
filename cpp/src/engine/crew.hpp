#pragma once

#include <memory>
#include <vector>

#include "engine/part.hpp"
#include "engine/plan.hpp"
#include "polarspectrum/counts.hpp"

namespace polarspectrum {

class Walker;

// The walkers of one plan, which keep their tables from one shift to the next. Threads live for one
// shift only, so a process may fork between shifts.
class Crew {
 public:
  explicit Crew(const Plan& plan);
  ~Crew();
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;

  // Counts parts, the last first, for about `seconds`. Leaves in `parts` what remains.
  Counts work_on(std::vector<Part>& parts, double seconds, int threads);

  [[nodiscard]] std::int64_t visits() const { return visits_; }

 private:
  class Shift;

  const Plan& plan_;
  std::vector<std::unique_ptr<Walker>> walkers_;
  std::int64_t visits_ = 0;
};

}  // namespace polarspectrum
