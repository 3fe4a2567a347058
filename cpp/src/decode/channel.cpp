#include "decode/channel.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>
#include <string>

#include "polarspectrum/form.hpp"

namespace polarspectrum {
namespace {

constexpr int kFewestSteps = 16;  // coarser ones would show in the steep curve of a long code
constexpr int kPlainSteps = 64;
constexpr int kMostSteps = 1024;

// Over sigma, what the sent word's metric all but never passes, nor an LLR whose sign is in doubt.
// `amplitude` is that of the signal, over sigma.
double largest_metric(const std::vector<int>& copies, double amplitude) {
  constexpr double kDeviations = 6;
  std::map<int, int> positions;
  for (const int count : copies) positions[count] += static_cast<int>(count > 0);
  double mean = 0;
  double squares = 0;
  double widest = 0;
  for (const auto& [count, times] : positions) {
    if (times == 0) continue;
    // The first two moments of what a position adds to the metric, over its deviation.
    const double deviation = std::sqrt(count);
    const double z = amplitude * deviation;
    const double tail = std::erfc(z / std::sqrt(2.0)) / 2;
    const double density = std::exp(-z * z / 2) * 0.3989422804014327;
    mean += times * deviation * (density - (z * tail));
    squares += times * count * (((1 + (z * z)) * tail) - (z * density));
    widest = deviation;
  }
  return mean + (kDeviations * (std::sqrt(std::max(squares, 0.0)) + widest));
}

int finest_steps(const std::vector<int>& copies, double amplitude) {
  const double most = largest_metric(copies, amplitude);
  if (kMostSteps * most <= kSaturated) return kMostSteps;
  // Where no fair steps fit, every frame goes to the plain decoder, which can take finer ones.
  const int steps = static_cast<int>(kSaturated / most);
  return steps >= kFewestSteps ? steps : kPlainSteps;
}

}  // namespace

bool fits_sixteen_bits(const std::vector<int>& copies, double amplitude) {
  return kFewestSteps * largest_metric(copies, amplitude) <= kSaturated;
}

Channel::Channel(const std::vector<int>& copies, double sigma, std::uint64_t stream)
    : stream_(stream) {
  if (std::isnan(sigma) || sigma < 1e-20 || sigma > 1e20) {
    throw std::invalid_argument("sigma " + std::to_string(sigma) + " must be from 1e-20 to 1e20");
  }
  // Min-sum ignores the scale of the LLRs, so they are the received values in these steps.
  steps_per_sigma_ = finest_steps(copies, 1 / sigma);
  for (const int count : copies) {
    const bool is_sent = count != kShortened;
    mean_.push_back(is_sent ? static_cast<float>(steps_per_sigma_ * count / sigma) : kSaturated);
    deviation_.push_back(is_sent ? static_cast<float>(steps_per_sigma_ * std::sqrt(count)) : 0);
  }
}

void Channel::draw(const DecodeKernels& kernels, Frame first, LaneRow* llrs,
                   float* unrounded) const {
  NoiseOrder order{
      static_cast<int>(mean_.size()), mean_.data(), deviation_.data(), {}, llrs, unrounded};
  for (int half = 0; half < 2; ++half) {
    const std::uint64_t seed = split_mix(stream_, half);
    for (int pair = 0; pair < kRowLanes / 2; ++pair) {
      const std::uint64_t bits = split_mix(seed, (first / 2) + pair);
      order.state[2 * half][pair] = static_cast<std::uint32_t>(bits);
      order.state[(2 * half) + 1][pair] = static_cast<std::uint32_t>(bits >> 32);
    }
  }
  kernels.draw_llrs(order);
}

std::vector<Limb> Channel::message(Frame frame, int bits) const {
  const std::uint64_t seed = split_mix(split_mix(stream_, 2), frame);
  std::vector<Limb> message(limbs_for(bits));
  for (int k = 0; k < limbs_for(bits); ++k) {
    message[k] = split_mix(seed, k) & low_bits(bits - (k * kLimbBits));
  }
  return message;
}

}  // namespace polarspectrum
