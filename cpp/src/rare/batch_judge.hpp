#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "decode/frame_judge.hpp"
#include "decode/shortcut.hpp"
#include "decode/simulation_job.hpp"
#include "rare/population.hpp"

namespace polarspectrum {

// A segment and its decoder.
struct Reception {
  std::shared_ptr<const Segment> segment;
  std::int64_t list_size = 1;
  std::int64_t crc_paths = kAllPaths;

  // For tests and comparisons.
  bool has_shortcut = true;
  std::string simd;

  [[nodiscard]] const std::vector<int>& copies() const { return segment->code.copies(); }
};

// For a population of so many frames. Throws std::invalid_argument.
void check_reception(const Reception& reception, int frames);

// The list decoder's verdicts on frames of real numbers. They do not depend on a frame's scale.
class BatchJudge {
 public:
  // The frames come at this amplitude or above. `on_error` gets their numbers in the population.
  BatchJudge(const Reception& reception, double amplitude, RandomStream& random, OnError on_error);
  BatchJudge(const BatchJudge&) = delete;

  // Reports the errors among the `lanes` of each batch, in any order. Returns how many it judged.
  int judge(const std::vector<Batch>& batches, const std::vector<LaneMask>& lanes);
  // By the plain decoder, with a random message.
  Judgement examine(const std::vector<Batch>& batches, int frame);

  void add_to(Statistics& statistics) const;

 private:
  const SearchedCode& code_;
  const RareKernels& kernels_;
  RandomStream& random_;
  OnError on_error_;
  std::optional<Shortcut> shortcut_;
  MessageJudge plain_;
  bool prunes_;
  std::vector<float> certain_, frame_;
  std::vector<LaneRow> llrs_;
  std::int64_t examined_ = 0;
};

}  // namespace polarspectrum
