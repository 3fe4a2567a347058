#pragma once

#include <vector>

#include "decode/channel.hpp"
#include "decode/list_decoder.hpp"
#include "decode/shortcut.hpp"

namespace polarspectrum {

struct Judgement {
  bool is_wrong = false;
  bool is_valid = true;  // the decoder returned a word, and no failure
  int bit_errors = 0;
  double excess = 0;  // the metric of that word, less the sent word's

  [[nodiscard]] bool is_ml() const { return is_wrong && is_valid && excess <= 0; }
};

// The shortcut needs kDrop, which differs from kFill only through rounding, unless paths tie in
// groups that do not divide the list.
Ties simulated_ties(const SearchedCode& code, int list_size);

// Sends a message through given noise, and decodes it with the plain decoder.
class MessageJudge {
 public:
  MessageJudge(const SearchedCode& code, int list_size, int crc_paths);

  // `llrs` are those of the zero word, and are changed. If it `prunes`, it first tries without the
  // paths that cost more than the sent word.
  Judgement judge(const std::vector<Limb>& message, float* llrs, bool prunes);

  // After a wrong judgement. Its word is the difference from the sent one.
  [[nodiscard]] Winner winner() const { return winner_; }

 private:
  const SearchedCode& code_;
  ListDecoder<float> decoder_;  // whose floats hold rounded LLRs exactly
  std::vector<Limb> x_;
  Winner winner_;
};

// The same for the message and the noise of a channel's frame.
class FrameJudge {
 public:
  FrameJudge(const DecodeKernels& kernels, const SearchedCode& code, const Channel& channel,
             int list_size, int crc_paths, bool is_rounded);

  Judgement judge(Frame frame, bool prunes);

 private:
  const DecodeKernels& kernels_;
  const SearchedCode& code_;
  const Channel& channel_;
  bool is_rounded_;
  MessageJudge judge_;
  Frame drawn_ = -1;
  std::vector<LaneRow> batch_;
  std::vector<float> unrounded_, llrs_;
};

}  // namespace polarspectrum
