#include "tree/kernels/table.hpp"

#include "simd/vectors.inl"

namespace polarspectrum {
namespace {

// clang-format off
#include "tree/kernels/costs.inl"
#include "tree/kernels/algebra.inl"
#include "tree/kernels/screen.inl"
#include "tree/kernels/lookahead.inl"
#include "tree/kernels/images.inl"
#include "tree/kernels/bases.inl"
// clang-format on

}  // namespace

template <>
const TreeKernels& kernels_at<TreeKernels, SimdLevel::POLARSPECTRUM_LEVEL>() {
  static constexpr TreeKernels kTable = {POLARSPECTRUM_LEVEL_NAME,
                                         kLanes,
                                         left_costs,
                                         right_costs,
                                         price_of,
                                         survey,
                                         extract,
                                         eliminate,
                                         screen,
                                         right_marginals,
                                         join_marginals,
                                         look_ahead,
                                         cut_rows,
                                         column_keys,
                                         count_pairs,
                                         weigh,
                                         test_images,
                                         gather_rows,
                                         make_systematic,
                                         light_sums,
                                         ones_under};
  return kTable;
}

}  // namespace polarspectrum
