#pragma once

// The choice of an instruction set at run time.

#include <string>
#include <vector>

#include "simd/level.hpp"

namespace polarspectrum {

constexpr SimdLevel kWidestBuilt = SimdLevel::POLARSPECTRUM_WIDEST_LEVEL;

// The names of the levels that are built and that this machine can run, best first.
std::vector<std::string> simd_levels();

// The empty name picks the best. Throws std::invalid_argument.
SimdLevel simd_level_named(const std::string& name);

template <class Table>
const Table& kernels_named(const std::string& name) {
  [[maybe_unused]] const SimdLevel level = simd_level_named(name);
  if constexpr (kWidestBuilt >= SimdLevel::kAvx512) {
    if (level == SimdLevel::kAvx512) return kernels_at<Table, SimdLevel::kAvx512>();
  }
  if constexpr (kWidestBuilt >= SimdLevel::kAvx2) {
    if (level == SimdLevel::kAvx2) return kernels_at<Table, SimdLevel::kAvx2>();
  }
  if constexpr (kWidestBuilt >= SimdLevel::kSse4) {
    if (level == SimdLevel::kSse4) return kernels_at<Table, SimdLevel::kSse4>();
  }
  return kernels_at<Table, SimdLevel::kBaseline>();
}

}  // namespace polarspectrum
