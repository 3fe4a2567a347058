#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "decode/channel.hpp"
#include "decode/frame_range.hpp"
#include "decode/list_decoder.hpp"
#include "decode/searched_code.hpp"
#include "decode/tree_tables.hpp"
#include "run/job.hpp"

namespace polarspectrum {

// A part of a code that is decoded by itself. Only 5G's longest codes have two.
struct Segment {
  explicit Segment(SearchedCode searched) : code(std::move(searched)), tables(code) {}
  SearchedCode code;
  TreeTables tables;
};
using Segments = std::vector<std::shared_ptr<const Segment>>;

// A simulation's counts are under the key kOutcomes * bin + outcome.
enum Outcome : std::uint8_t { kFrameErrors, kBitErrors, kUndetectedErrors, kMlErrors, kOutcomes };

struct Simulation {
  Segments segments;
  std::int64_t list_size = 1;
  std::int64_t crc_paths = kAllPaths;
  double sigma = 1;
  std::uint64_t stream = 0;
  Frame first = 0;
  Frame end = 1;
  Frame bin_frames = kMostFrames;  // frames are counted together in bins of this many, from `first`

  // For tests and comparisons. Only `is_rounded` changes a count.
  bool has_shortcut = true;
  bool is_rounded = true;  // floating-point LLRs go without the shortcut
  int least_width = 2;
  std::string simd;

  [[nodiscard]] FrameRange frames() const { return {first, end}; }
};

// Its parts are ranges of frames, "first:end". Throws std::invalid_argument.
std::unique_ptr<Job> simulation_job(const Simulation& simulation);

}  // namespace polarspectrum
