#include "design/kernels/table.hpp"

#include "simd/noise.inl"

namespace polarspectrum {
namespace {

#include "design/kernels/list_model.inl"

}  // namespace

template <>
const DesignKernels& kernels_at<DesignKernels, SimdLevel::POLARSPECTRUM_LEVEL>() {
  static constexpr DesignKernels kTable = {bit_odds, rival_peaks, add_flipped_losses};
  return kTable;
}

}  // namespace polarspectrum
