#include "simd/dispatch.hpp"

#include <algorithm>
#include <stdexcept>

namespace polarspectrum {
namespace {

constexpr const char* kSimdNames[] = {"baseline", "sse4", "avx2", "avx512"};  // by SimdLevel

// A processor that has one level has those below it.
SimdLevel best_simd_level() {
#if defined(__x86_64__)
  __builtin_cpu_init();  // not every runtime library does so by itself
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
      __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt")) {
    const bool has_avx512 =
        __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
    return std::min(has_avx512 ? SimdLevel::kAvx512 : SimdLevel::kAvx2, kWidestBuilt);
  }
  if (__builtin_cpu_supports("ssse3") && __builtin_cpu_supports("sse4.2") &&
      __builtin_cpu_supports("popcnt")) {
    return std::min(SimdLevel::kSse4, kWidestBuilt);
  }
#endif
  return SimdLevel::kBaseline;
}

}  // namespace

std::vector<std::string> simd_levels() {
  std::vector<std::string> names;
  for (int level = static_cast<int>(best_simd_level()); level >= 0; --level) {
    names.emplace_back(kSimdNames[level]);
  }
  return names;
}

SimdLevel simd_level_named(const std::string& name) {
  for (int level = static_cast<int>(best_simd_level()); level >= 0; --level) {
    if (name.empty() || name == kSimdNames[level]) return static_cast<SimdLevel>(level);
  }
  throw std::invalid_argument("instruction set '" + name + "' is not available on this machine");
}

}  // namespace polarspectrum
