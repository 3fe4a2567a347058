#include "rare/population.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "polarspectrum/form.hpp"
#include "polarspectrum/interrupt.hpp"
#include "simd/dispatch.hpp"

namespace polarspectrum {

std::vector<float> certainties(const std::vector<int>& copies) {
  std::vector<float> certain;
  certain.reserve(copies.size());
  for (const int count : copies) certain.push_back(count == kShortened ? kSaturated : 0);
  return certain;
}

Step::Step(double all_keep, double all_drift, double all_fresh)
    : keep(), drift(), fresh(static_cast<float>(all_fresh)) {
  std::fill_n(keep.lane, kRowLanes, static_cast<float>(all_keep));
  std::fill_n(drift.lane, kRowLanes, static_cast<float>(all_drift));
}

Step crank_nicolson(double amplitude, double stride) {
  const double keep = std::sqrt(1 - (stride * stride));
  return {keep, (1 - keep) * amplitude, stride};
}

Population::Population(const std::vector<int>& copies, int frames, const std::string& simd)
    : batches((frames + kRowLanes - 1) / kRowLanes, Batch(static_cast<int>(copies.size()))),
      weights(batches.size() * kRowLanes, 1),
      kernels_(kernels_named<RareKernels>(simd)) {
  for (const int given : copies) {
    const auto count = static_cast<float>(std::max(given, 0));
    copies_.push_back(count);
    roots_.push_back(std::sqrt(count));
    inverses_.push_back(count > 0 ? 1 / count : 0);
  }
}

void Population::propose(int batch, const Step& step, RandomStream& random, Batch& proposed) const {
  check_interrupt();
  StepOrder order{static_cast<int>(copies_.size()),
                  copies_.data(),
                  roots_.data(),
                  inverses_.data(),
                  &step.keep,
                  &step.drift,
                  step.fresh,
                  {},
                  batches[batch].rows.data(),
                  proposed.rows.data(),
                  &proposed.sum,
                  &proposed.squares};
  for (auto& words : order.state) {
    for (std::uint32_t& word : words) word = static_cast<std::uint32_t>(random.next());
  }
  kernels_.step_frames(order);
}

void Population::take(int batch, const Batch& proposed, LaneMask lanes) {
  if (lanes == 0) return;
  Batch& to = batches[batch];
  kernels_.take_frames(proposed.rows.data(), lanes, static_cast<int>(to.rows.size()),
                       to.rows.data());
  kernels_.take_frames(&proposed.sum, lanes, 1, &to.sum);
  kernels_.take_frames(&proposed.squares, lanes, 1, &to.squares);
}

void Population::resample(RandomStream& random,
                          const std::function<void(int to, int from)>& on_copy) {
  const double share = std::accumulate(weights.begin(), weights.end(), 0.0) / frames();
  std::vector<int> vacant;
  std::vector<int> sources;
  int last_living = 0;
  double owed = random.fraction();
  for (int k = 0; k < frames(); ++k) {
    owed += weights[k] / share;
    const int places = static_cast<int>(owed);
    owed -= places;
    if (places == 0) vacant.push_back(k);
    if (places > 0) last_living = k;
    sources.insert(sources.end(), std::max(places - 1, 0), k);
  }
  sources.resize(vacant.size(), last_living);  // rounding can leave one place over
  for (std::size_t k = 0; k < vacant.size(); ++k) {
    const Batch& from = batches[sources[k] / kRowLanes];
    Batch& to = batches[vacant[k] / kRowLanes];
    const auto copy = [&](const RealRow& source, RealRow& target) {
      target.lane[vacant[k] % kRowLanes] = source.lane[sources[k] % kRowLanes];
    };
    for (std::size_t j = 0; j < to.rows.size(); ++j) copy(from.rows[j], to.rows[j]);
    copy(from.sum, to.sum);
    copy(from.squares, to.squares);
    on_copy(vacant[k], sources[k]);
  }
  std::fill(weights.begin(), weights.end(), share);
}

}  // namespace polarspectrum
