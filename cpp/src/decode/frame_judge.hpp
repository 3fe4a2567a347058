#pragma once

#include <vector>

#include "decode/channel.hpp"
#include "decode/list_decoder.hpp"

namespace polarspectrum {

struct Judgement {
  bool is_wrong = false;
  bool is_valid = true;  // the decoder returned a word, and no failure
  int bit_errors = 0;
  double excess = 0;  // the metric of that word, less the sent word's
};

// The shortcut needs kDrop, which differs from kFill only through rounding, unless paths tie in
// groups that do not divide the list.
Ties simulated_ties(const SearchedCode& code, int list_size);

// Sends one frame's random message, and decodes it with the plain decoder.
class FrameJudge {
 public:
  FrameJudge(const DecodeKernels& kernels, const SearchedCode& code, const Channel& channel,
             int list_size, bool is_rounded);

  // If it `prunes`, it first tries without the paths that cost more than the sent word.
  Judgement judge(Frame frame, bool prunes);

 private:
  // Fills llrs_, and returns the metric of the sent word.
  double receive(Frame frame, const std::vector<Limb>& x);

  const DecodeKernels& kernels_;
  const SearchedCode& code_;
  const Channel& channel_;
  bool is_rounded_;
  ListDecoder<float> decoder_;  // whose floats hold the rounded LLRs exactly
  Frame drawn_ = -1;
  std::vector<LaneRow> batch_;
  std::vector<float> unrounded_, llrs_;
};

}  // namespace polarspectrum
