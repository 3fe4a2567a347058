// Stratified sampling of a search tree (P. C. Chen, SIAM J. Computing 21, 1992). Of all the parts
// with a like length and least weight, one is walked a little, and stands for the others.

#include "engine/sampling.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <random>
#include <utility>

#include "engine/stopwatch.hpp"
#include "engine/walker.hpp"
#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

class Sampler {
 public:
  Sampler(const Plan& plan, std::uint64_t seed) : plan_(plan), walker_(plan), random_(seed) {}

  // One unbiased estimate of the work, from walks of `stride` each and weights in `bands` bands.
  double probe(const std::vector<Part>& parts, Work stride, int bands, double ceiling) {
    bands_ = bands;
    strata_.clear();
    for (const Part& part : parts) offer(part, walker_.least_weight(part), 1);
    double total = 0;
    while (!strata_.empty() && total <= ceiling) {
      check_interrupt();
      const Stratum stratum = std::move(strata_.extract(strata_.begin()).mapped());
      const Stopwatch clock;
      const Work before = walker_.work();
      walker_.start(stratum.part);
      walker_.run(stride);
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
    const int band = weight == 0 ? 0 : 1 + (weight * bands_ / (plan_.tree.w_end() + 1));
    Stratum& stratum = strata_[{length, band}];
    stratum.size += size;
    const double chance = std::uniform_real_distribution<double>()(random_);
    return chance * stratum.size <= size ? &stratum.part : nullptr;
  }

  void offer(const Part& part, int weight, double size) {
    if (Part* place = draw(part.length, weight, size)) *place = part;
  }

  const Plan& plan_;
  Walker walker_;
  std::mt19937_64 random_;
  int bands_ = 1;
  std::map<std::pair<int, int>, Stratum> strata_;
  double seconds_ = 0;
};

}  // namespace

double sample_seconds(const Plan& plan, const std::vector<Part>& parts, double seconds,
                      std::uint64_t seed, double ceiling) {
  constexpr int kBands = 24;
  constexpr Work kStride = 5'000;
  const Stopwatch clock;
  Sampler sampler(plan, seed);
  // The first probe pays for tables and for learning, which a whole run does only once.
  double total = sampler.probe(parts, kStride, kBands, 1e9 * ceiling);
  if (total > 1e9 * ceiling) return std::numeric_limits<double>::infinity();
  int probes = 0;
  for (; clock.seconds() < seconds; ++probes) {
    total = (probes == 0 ? 0 : total) + sampler.probe(parts, kStride, kBands, 1e9 * ceiling);
  }
  return total / std::max(probes, 1) * sampler.seconds_per_work();
}

}  // namespace polarspectrum
