#pragma once

#include <cstdint>
#include <vector>

#include "decode/kernels/table.hpp"
#include "polarspectrum/bits.hpp"

namespace polarspectrum {

using Frame = std::int64_t;

// Whether a metric fits in fair steps, where the signal has this amplitude over sigma.
bool fits_sixteen_bits(const std::vector<int>& copies, double amplitude);

// BPSK over AWGN. A frame's message and noise depend on the stream and the frame's number alone.
class Channel {
 public:
  // Throws std::invalid_argument.
  Channel(const std::vector<int>& copies, double sigma, std::uint64_t stream);

  // How many steps of an LLR make the deviation of the noise on one sent bit.
  [[nodiscard]] int steps_per_sigma() const { return steps_per_sigma_; }

  // The LLRs of kRowLanes frames, from a multiple of that, if they sent the zero word. Another word
  // changes the signs at its ones, which leaves the noise Gaussian.
  void draw(const DecodeKernels& kernels, Frame first, LaneRow* llrs,
            float* unrounded = nullptr) const;

  [[nodiscard]] std::vector<Limb> message(Frame frame, int bits) const;

 private:
  std::uint64_t stream_;
  int steps_per_sigma_;
  std::vector<float> mean_, deviation_;
};

// Number `index` of the sequence of Steele, Lea and Flood's SplitMix64.
constexpr std::uint64_t split_mix(std::uint64_t seed, std::uint64_t index) {
  std::uint64_t z = seed + ((index + 1) * kHashFactor);
  z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
  z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
  return z ^ (z >> 31);
}

}  // namespace polarspectrum
