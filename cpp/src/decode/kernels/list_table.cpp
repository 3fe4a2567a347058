#include "decode/kernels/list_table.hpp"

#include "simd/vectors.inl"

namespace polarspectrum {
namespace {
namespace list_decoding {

// clang-format off
#include "decode/kernels/list_llrs.inl"
#include "decode/kernels/list_survivors.inl"
#include "decode/kernels/list_nodes.inl"
// clang-format on

template <class Llr>
constexpr ListSteps<Llr> kSteps = {to_left<Llr>, to_right<Llr>, decode_limb<Llr>};

}  // namespace list_decoding
}  // namespace

template <>
const ListKernels& kernels_at<ListKernels, SimdLevel::POLARSPECTRUM_LEVEL>() {
  static constexpr ListKernels kTable = {list_decoding::kSteps<float>,
                                         list_decoding::kSteps<double>};
  return kTable;
}

}  // namespace polarspectrum
