// Job::remaining_seconds, by stratified sampling (P. C. Chen, SIAM J. Computing 21, 1992). Of all
// the parts in a stratum, one is worked on a little, and stands for the others.

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>

#include "polarspectrum/interrupt.hpp"
#include "run/job.hpp"
#include "run/stopwatch.hpp"

namespace polarspectrum {
namespace {

constexpr Work kStride = 5'000;
constexpr double kStepsPerSampling = 100;
constexpr double kLeastStepWork = 50'000;

class Sampler {
 public:
  // Steps are kept small, so that a probe takes many of them within the time.
  Sampler(Worker& worker, const Sampling& sampling)
      : worker_(worker), sampling_(sampling), random_(sampling.seed) {
    worker_.limit_steps(std::max(sampling.seconds * 1e9 / kStepsPerSampling, kLeastStepWork));
  }

  [[nodiscard]] bool has_time() const { return clock_.seconds() < sampling_.seconds; }

  // One unbiased estimate of the work.
  double probe(const std::vector<Part>& parts) {
    samples_.clear();
    for (const Part& part : parts) {
      if (Part* place = draw(worker_.stratum_of(part), 1)) *place = part;
    }
    double total = 0;
    while (!samples_.empty()) {
      if (total > 1e9 * sampling_.ceiling ||
          (sampling_.strict && clock_.seconds() > 3 * sampling_.seconds)) {
        return std::numeric_limits<double>::infinity();
      }
      if (!has_time()) worker_.limit_steps(kLeastStepWork);
      check_interrupt();
      const Sample sample = std::move(samples_.extract(samples_.begin()).mapped());
      const Stopwatch clock;
      const double before = all_work();
      worker_.start(sample.part);
      worker_.run(kStride);
      seconds_ += clock.seconds();
      total += sample.size * (all_work() - before);
      worker_.give(Worker::Share::kAll, [&](Stratum later) { return draw(later, sample.size); });
    }
    return total;
  }

  // Modelled work drifts from real time with the machine and the code. Short runs are slower than
  // long ones, so the measured rate counts only once there is enough of it.
  [[nodiscard]] double seconds_per_work() const {
    constexpr double kPrior = 5e-3;
    return 1e-9 * (seconds_ + kPrior) / ((1e-9 * static_cast<double>(worker_.work())) + kPrior);
  }

 private:
  struct Sample {
    Part part;
    double size = 0;  // of its stratum
  };

  [[nodiscard]] double all_work() const {
    return static_cast<double>(worker_.work()) + worker_.skipped_work();
  }

  // Where to put a part that stands for `size` others, if it is to stand for its stratum.
  Part* draw(Stratum stratum, double size) {
    Sample& sample = samples_[stratum];
    sample.size += size;
    const double chance = std::uniform_real_distribution<double>()(random_);
    return chance * sample.size <= size ? &sample.part : nullptr;
  }

  Worker& worker_;
  Sampling sampling_;
  std::mt19937_64 random_;
  Stopwatch clock_;
  std::map<Stratum, Sample> samples_;
  double seconds_ = 0;
};

}  // namespace

double Job::remaining_seconds(const std::vector<Part>& parts, const Sampling& sampling) const {
  check_seconds(sampling.seconds);
  if (parts.empty()) return 0;
  const std::unique_ptr<Worker> worker = make_worker();
  Sampler sampler(*worker, sampling);
  // The first probe pays for tables and for learning, which a whole run does only once.
  const double first = sampler.probe(parts);
  double total = 0;
  int probes = 0;
  for (; std::isfinite(first + total) && sampler.has_time(); ++probes)
    total += sampler.probe(parts);
  return (probes == 0 ? first : total / probes) * sampler.seconds_per_work();
}

}  // namespace polarspectrum
