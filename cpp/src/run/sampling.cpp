// Job::forecast, by stratified sampling (P. C. Chen, SIAM J. Computing 21, 1992). Of all
// the parts in a stratum, one is worked on a little, and stands for the others.

#include <algorithm>
#include <random>

#include "polarspectrum/interrupt.hpp"
#include "run/job.hpp"
#include "run/stopwatch.hpp"

namespace polarspectrum {
namespace {

constexpr Work kSampledStride = 5'000;
constexpr double kLeastStepWork = 50'000;
// What a worker does not count: following a part from its text, and offering a piece of it.
constexpr double kStartWork = 5'000;
constexpr double kOfferWork = 30;

// Small steps let a probe take many. Below half a millisecond they split what a count would not,
// and the forecast comes out up to ten times too high.
double sampled_step(double work) {
  return std::max({work / 100, std::min(work / 4, 5e5), kLeastStepWork});
}

class Sampler {
 public:
  Sampler(Worker& worker, const Sampling& sampling)
      : worker_(worker), sampling_(sampling), random_(sampling.seed) {
    worker_.limit_steps(sampled_step(sampling.work));
  }

  // The first probe pays for tables and for learning, which a whole run does only once.
  Forecast run(const std::vector<Part>& parts) {
    double mean = probe(parts, sampling_.ceiling);
    double total = 0;
    for (int probes = 1; samples_.empty() && spent() < std::min(sampling_.work, mean); ++probes) {
      total += probe(parts, (probes * sampling_.ceiling) - total);
      if (samples_.empty() || total > probes * mean) mean = total / probes;
    }
    const bool is_cut_short = mean > sampling_.ceiling || (!samples_.empty() && total == 0);
    return {mean, is_cut_short, spent(), pace()};
  }

 private:
  struct Sample {
    Part part;
    double size = 0;  // of its stratum
  };

  // One unbiased estimate of the work, unless it is cut short and so leaves samples.
  double probe(const std::vector<Part>& parts, double ceiling) {
    for (const Part& part : parts) {
      overhead_ += kStartWork;
      if (Part* place = draw(worker_.stratum_of(part), 1)) *place = part;
    }
    double total = 0;
    while (!samples_.empty() && total <= ceiling) {
      if (sampling_.strict && spent() > 3 * sampling_.work) break;
      if (spent() > sampling_.work) worker_.limit_steps(kLeastStepWork);
      check_interrupt();
      const Sample sample = std::move(samples_.extract(samples_.begin()).mapped());
      const Stopwatch clock;
      const double before = all_work();
      worker_.start(sample.part);
      worker_.run(kSampledStride);
      seconds_ += clock.seconds();
      overhead_ += kStartWork;
      total += sample.size * (all_work() - before);
      worker_.give(Worker::Share::kAll, [&](Stratum later) { return draw(later, sample.size); });
    }
    return total;
  }

  // Modelled work drifts from real time with the machine and the code. Short runs are slower than
  // long ones, so the measured rate counts only once there is enough of it.
  [[nodiscard]] double pace() const {
    constexpr double kPrior = 5e6;
    return ((1e9 * seconds_) + kPrior) / (static_cast<double>(worker_.work()) + kPrior);
  }

  [[nodiscard]] double spent() const { return static_cast<double>(worker_.work()) + overhead_; }

  [[nodiscard]] double all_work() const {
    return static_cast<double>(worker_.work()) + worker_.skipped_work();
  }

  // Where to put a part that stands for `size` others, if it is to stand for its stratum.
  Part* draw(Stratum stratum, double size) {
    Sample& sample = samples_[stratum];
    sample.size += size;
    overhead_ += kOfferWork;
    return random_share(random_) * sample.size <= size ? &sample.part : nullptr;
  }

  Worker& worker_;
  Sampling sampling_;
  std::mt19937_64 random_;
  std::map<Stratum, Sample> samples_;
  double overhead_ = 0;
  double seconds_ = 0;
};

}  // namespace

Forecast Job::forecast(const std::vector<Part>& parts, const Sampling& sampling) const {
  return parts.empty() ? Forecast{} : Sampler(*make_worker(), sampling).run(parts);
}

double Job::remaining_seconds(const std::vector<Part>& parts, double seconds,
                              std::uint64_t seed) const {
  check_seconds(seconds);
  // Sampling takes up to three times its modelled work, so a pilot shows how much fits the time.
  const Stopwatch clock;
  const double pilot = 1e9 * seconds / 10;
  Forecast found = forecast(parts, {pilot, seed});
  if (const double taken = clock.seconds(); !found.is_cut_short && 3 * taken < seconds) {
    const double fitting = std::max(found.spent, pilot) * (seconds - taken) / taken;
    found = forecast(parts, {std::min(fitting, 1e9 * seconds), seed});
  }
  return found.is_cut_short ? kEndless : 1e-9 * found.work * found.pace;
}

}  // namespace polarspectrum
