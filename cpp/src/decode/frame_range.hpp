#pragma once

#include <algorithm>
#include <charconv>
#include <stdexcept>
#include <string>

#include "decode/channel.hpp"
#include "run/job.hpp"

namespace polarspectrum {

constexpr Frame kMostFrames = Frame{1} << 62;

// The numbers of frames, or of anything else that a job does one by one. As a part, "first:end".
struct FrameRange {
  Frame first = 0;
  Frame end = 0;

  [[nodiscard]] Frame size() const { return end - first; }
  [[nodiscard]] Part text() const { return std::to_string(first) + ":" + std::to_string(end); }
  [[nodiscard]] Stratum stratum() const { return {__builtin_clzll(size()), 0}; }

  // These two throw std::invalid_argument.
  void check() const {
    if (first < 0 || first >= end || end > kMostFrames) {
      throw std::invalid_argument("frames " + text() + " must be a range within 0 to 2^62");
    }
  }
  [[nodiscard]] FrameRange piece(const Part& part) const {
    FrameRange range;
    const char* last = part.data() + part.size();
    const char* colon = std::from_chars(part.data(), last, range.first).ptr;
    if (colon != last) std::from_chars(colon + 1, last, range.end);
    if (range.text() != part || range.first < first || range.first >= range.end ||
        range.end > end) {
      throw std::invalid_argument("part " + in_quotes(part) + " is no range of this job's frames");
    }
    return range;
  }

  // As Worker::give, in pieces of at least `least`.
  void give(Worker::Share share, Frame least, const Worker::Receiver& receiver) {
    constexpr int kPiecesAtEnd = 16;  // so that a cluster has parts to deal
    const bool is_all = share == Worker::Share::kAll;
    const Frame pieces = is_all ? kPiecesAtEnd : 2;
    const Frame piece = std::max((size() + pieces - 1) / pieces, least);
    while (size() > (is_all ? 0 : piece)) {
      const FrameRange given{first + ((size() - 1) / piece * piece), end};
      if (Part* place = receiver(given.stratum())) *place = given.text();
      end = given.first;
    }
  }
};

}  // namespace polarspectrum
