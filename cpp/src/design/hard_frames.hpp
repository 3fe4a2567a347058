#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "design/kernels/table.hpp"

namespace polarspectrum {

using Roles = std::vector<BitRole>;

// Throws std::invalid_argument unless the pattern leaves each of `info_set` usable.
Roles roles_of(const std::vector<int>& copies, const std::vector<int>& info_set);

struct ListSetting {
  std::vector<int> copies;
  double sigma = 1;
  double damping = 1;     // a factor on the LLRs
  double threshold = 1;   // a frame is lost if about so many rivals are expected
  int frames = 1024;      // of each level
  int first_draws = 1;    // a frame of the first level is the worst of this many
  int chain_steps = 1;    // of each frame at each later level
  double negligible = 0;  // no level is drawn that is less likely than this
  std::string simd;
  double last_factor = 0;  // on the rivals after the last bit, where not all paths are tested
};

// A weighted sample of the noise, most of it so bad that the list of one code nearly overflows. It
// estimates how often the sent word falls off the list, for that code and those near it.
class HardFrames {
 public:
  // Throws std::invalid_argument.
  HardFrames(const ListSetting& setting, const Roles& roles, std::uint64_t seed);

  [[nodiscard]] double loss(const Roles& roles) const;
  // For each bit, about the loss if that alone changed between free and frozen.
  [[nodiscard]] std::vector<double> flipped_losses(const Roles& roles) const;

 private:
  struct Block {
    std::vector<RealRow> odds;
    RealRow weight;
  };

  const DesignKernels& kernels_;
  float threshold_;
  float last_factor_;
  std::vector<Block> blocks_;
};

}  // namespace polarspectrum
