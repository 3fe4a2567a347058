#include "rare/lead.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "polarspectrum/form.hpp"
#include "simd/dispatch.hpp"

namespace polarspectrum {

LeadTest::LeadTest(const Lead& lead, const std::vector<int>& copies, const std::string& simd)
    : kernels_(kernels_named<RareKernels>(simd)),
      certain_(certainties(copies)),
      marks_(2 * copies.size()),
      scratch_(2 * copies.size()),
      margin_over_length_(static_cast<float>(lead.margin / sent_length(copies))) {
  if (std::isnan(lead.margin) || lead.margin < 0 || lead.margin > kMaxLength) {
    throw std::invalid_argument("margin " + std::to_string(lead.margin) + " is out of range");
  }
  const std::vector<int> distances = coset_distances(copies);
  const int size = static_cast<int>(copies.size());
  for (const int i : lead.bits) {
    if (i < 0 || i >= size || distances[i] < 1 || distances[i] > kMaxLength) {
      throw std::invalid_argument("bit " + std::to_string(i) + " has no coset that is sent");
    }
    for (int node = size + i; node > 0; node /= 2) marks_[node] = 1;
    steepness_ = std::max(steepness_, (distances[i] + lead.margin) / std::sqrt(distances[i]));
  }
}

LaneMask LeadTest::frames_with(const Batch& batch) {
  RealRow least;
  kernels_.least_sums(batch.rows.data(), certain_.data(), static_cast<int>(certain_.size()),
                      marks_.data(), scratch_.data(), &least);
  LaneMask lanes = 0;
  for (int lane = 0; lane < kRowLanes; ++lane) {
    const bool leads = least.lane[lane] < -margin_over_length_ * batch.sum.lane[lane];
    lanes |= static_cast<LaneMask>(leads) << lane;
  }
  return lanes;
}

}  // namespace polarspectrum
