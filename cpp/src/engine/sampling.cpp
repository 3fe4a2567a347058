// Stratified sampling of a search tree (P. C. Chen, SIAM J. Computing 21, 1992). Of all the parts
// with a like length and least weight, one is walked a little, and stands for the others.

#include "engine/sampling.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <random>
#include <utility>

#include "engine/stopwatch.hpp"
#include "engine/walker.hpp"
#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

constexpr int kBands = 24;  // of least weights
constexpr Work kStride = 5'000;
constexpr double kStepsPerSampling = 100;
constexpr double kLeastStepWork = 50'000;

class Sampler {
 public:
  // Steps are kept small, so that a probe takes many of them within the time.
  Sampler(const Plan& plan, const Sampling& sampling)
      : plan_(plan), sampling_(sampling), walker_(plan), random_(sampling.seed) {
    walker_.limit_steps(std::max(sampling.seconds * 1e9 / kStepsPerSampling, kLeastStepWork));
  }

  [[nodiscard]] bool has_time() const { return clock_.seconds() < sampling_.seconds; }

  // One unbiased estimate of the work.
  double probe(const std::vector<Part>& parts) {
    strata_.clear();
    for (const Part& part : parts) offer(part, walker_.least_weight(part), 1);
    double total = 0;
    while (!strata_.empty()) {
      if (total > 1e9 * sampling_.ceiling ||
          (sampling_.strict && clock_.seconds() > 3 * sampling_.seconds)) {
        return std::numeric_limits<double>::infinity();
      }
      if (!has_time()) walker_.limit_steps(kLeastStepWork);
      check_interrupt();
      const Stratum stratum = std::move(strata_.extract(strata_.begin()).mapped());
      const Stopwatch clock;
      const Work before = walker_.work();
      walker_.start(stratum.part);
      walker_.run(kStride);
      seconds_ += clock.seconds();
      total += stratum.size * static_cast<double>(walker_.work() - before);
      walker_.give_each([&](int length, int weight, const auto& make_part) {
        if (Part* place = draw(length, weight, stratum.size)) *place = make_part();
      });
    }
    return total;
  }

  // Modelled work drifts from real time with the machine and the code. Short walks are slower than
  // long ones, so the measured rate counts only once there is enough of it.
  [[nodiscard]] double seconds_per_work() const {
    constexpr double kPrior = 5e-3;
    return 1e-9 * (seconds_ + kPrior) / ((1e-9 * static_cast<double>(walker_.work())) + kPrior);
  }

 private:
  struct Stratum {
    Part part;
    double size = 0;
  };

  // Where to put a part that stands for `size` others, if it is to stand for its stratum.
  Part* draw(int length, int weight, double size) {
    const int band = weight == 0 ? 0 : 1 + (weight * kBands / (plan_.tree.w_end() + 1));
    Stratum& stratum = strata_[{length, band}];
    stratum.size += size;
    const double chance = std::uniform_real_distribution<double>()(random_);
    return chance * stratum.size <= size ? &stratum.part : nullptr;
  }

  void offer(const Part& part, int weight, double size) {
    if (Part* place = draw(part.length, weight, size)) *place = part;
  }

  const Plan& plan_;
  Sampling sampling_;
  Walker walker_;
  std::mt19937_64 random_;
  Stopwatch clock_;
  std::map<std::pair<int, int>, Stratum> strata_;
  double seconds_ = 0;
};

}  // namespace

double sample_seconds(const Plan& plan, const std::vector<Part>& parts, const Sampling& sampling) {
  Sampler sampler(plan, sampling);
  // The first probe pays for tables and for learning, which a whole run does only once.
  const double first = sampler.probe(parts);
  double total = 0;
  int probes = 0;
  for (; std::isfinite(first + total) && sampler.has_time(); ++probes)
    total += sampler.probe(parts);
  return (probes == 0 ? first : total / probes) * sampler.seconds_per_work();
}

}  // namespace polarspectrum
