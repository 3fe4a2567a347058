#include "decode/kernels/table.hpp"

#include <type_traits>

#include "simd/noise.inl"

namespace polarspectrum {
namespace {

// clang-format off
#include "decode/kernels/frames.inl"
#include "decode/kernels/node_steps.inl"
#include "decode/kernels/sent_path.inl"
#include "decode/kernels/rival_list.inl"
#include "decode/kernels/rivals.inl"
// clang-format on

}  // namespace

template <>
const DecodeKernels& kernels_at<DecodeKernels, SimdLevel::POLARSPECTRUM_LEVEL>() {
  static constexpr DecodeKernels kTable = {POLARSPECTRUM_LEVEL_NAME, draw_llrs, follow_sent,
                                           move_lanes, follow_rivals<>};
  return kTable;
}

}  // namespace polarspectrum
