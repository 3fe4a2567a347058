#include "rare/kernels/table.hpp"

#include <initializer_list>

#include "simd/noise.inl"

namespace polarspectrum {
namespace {

#include "rare/kernels/frames.inl"

}  // namespace

template <>
const RareKernels& kernels_at<RareKernels, SimdLevel::POLARSPECTRUM_LEVEL>() {
  static constexpr RareKernels kTable = {step_frames, take_frames, round_frames, least_sums};
  return kTable;
}

}  // namespace polarspectrum
