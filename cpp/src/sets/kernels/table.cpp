#include "sets/kernels/table.hpp"

#include "simd/vectors.inl"

namespace polarspectrum {
namespace {

#include "sets/kernels/near.inl"

}  // namespace

template <>
const SetsKernels& kernels_at<SetsKernels, SimdLevel::POLARSPECTRUM_LEVEL>() {
  static constexpr SetsKernels kTable = {POLARSPECTRUM_LEVEL_NAME, extract, ones_under, near_sums};
  return kTable;
}

}  // namespace polarspectrum
