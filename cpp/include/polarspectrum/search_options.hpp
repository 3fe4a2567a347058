#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace polarspectrum {

// These change the path of a search and never its result, so that tests can force each path.
struct SearchOptions {
  // Some of way_names(), or all. Without "split", a node is split only if no way can take it.
  std::optional<std::vector<std::string>> ways;
  bool symmetry = true;
  std::string simd;                     // one of simd_levels(), or empty for the best
  std::int64_t step_work = 30'000'000;  // about the nanoseconds between chances to stop
  int list_room = 1024;                 // the most words that wait at one node
};

std::vector<std::string> way_names();
// The instruction sets that this machine can run, best first.
std::vector<std::string> simd_levels();

}  // namespace polarspectrum
