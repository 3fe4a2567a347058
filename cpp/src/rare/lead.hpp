#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "rare/population.hpp"

namespace polarspectrum {

// A frame has this lead if a lightest word of the coset of one of these bits beats the sent word,
// by `margin` times the mean of a received copy. That does not depend on the frame's scale, and to
// raise all positions by their means gives the lead to no frame that lacked it.
struct Lead {
  std::vector<int> bits;
  double margin = 0;
};

class LeadTest {
 public:
  // Throws std::invalid_argument.
  LeadTest(const Lead& lead, const std::vector<int>& copies, const std::string& simd);

  LaneMask frames_with(const Batch& batch);

  // The chance of the lead falls with the amplitude a about as Q(steepness * a) does.
  [[nodiscard]] double steepness() const { return steepness_; }

 private:
  const RareKernels& kernels_;
  std::vector<float> certain_;
  std::vector<std::uint8_t> marks_;
  std::vector<RealRow> scratch_;
  float margin_over_length_;
  double steepness_ = 1;
};

}  // namespace polarspectrum
