// Compiled once per instruction set, with POLARSPECTRUM_LEVEL naming it. Everything but the table
// has internal linkage, so that no wide instruction can leak into other code.

#include <cstdint>
#include <type_traits>
#include <utility>

#if defined(__SSE2__)
#include <immintrin.h>
#endif

#include "kernels/kernels.hpp"

namespace polarspectrum::POLARSPECTRUM_LEVEL {
namespace {

// clang-format off
#include "kernels/vectors.inl"
#include "kernels/costs.inl"
#include "kernels/algebra.inl"
#include "kernels/screen.inl"
#include "kernels/near.inl"
#include "kernels/images.inl"
#include "kernels/bases.inl"
#include "kernels/lanes.inl"
#include "kernels/noise.inl"
#include "kernels/node_steps.inl"
#include "kernels/sent_path.inl"
#include "kernels/rival_list.inl"
#include "kernels/rivals.inl"
#include "kernels/list_model.inl"
// clang-format on

}  // namespace

extern const Kernels kKernels;
constexpr Kernels kKernels = {POLARSPECTRUM_LEVEL_NAME,
                              kLanes,
                              left_costs,
                              right_costs,
                              price_of,
                              survey,
                              extract,
                              eliminate,
                              screen,
                              cut_rows,
                              column_keys,
                              count_pairs,
                              weigh,
                              near_sums,
                              test_images,
                              gather_rows,
                              make_systematic,
                              light_sums,
                              ones_under,
                              draw_llrs,
                              follow_sent,
                              move_lanes,
                              follow_rivals<>,
                              stir_frames,
                              rival_peaks,
                              add_flipped_losses,
                              take_frames};

}  // namespace polarspectrum::POLARSPECTRUM_LEVEL
