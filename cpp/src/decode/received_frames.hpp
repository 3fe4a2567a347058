#pragma once

// Decoding of users' own LLRs, frame by frame and on threads.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "decode/list_decoder.hpp"
#include "decode/searched_code.hpp"

namespace polarspectrum {

struct ReceivedFrames {
  std::string_view llrs;  // doubles, frame after frame
  std::vector<int> sent;  // the mother position of each LLR of a frame
  std::int64_t list_size = 1;
  bool final_list = false;  // otherwise each frame gives only the path that wins
  int threads = 1;          // at most
  std::string simd;
  std::int64_t crc_paths = kAllPaths;
};

// A final list is as long for every frame: checked_list_size. Its best path comes first.
struct DecodedFrames {
  BitMatrix messages;  // each is followed by a bit that says whether it passed the CRC
  std::vector<double> metrics;
  int threads = 0;  // that took part
};

// Throws std::invalid_argument.
DecodedFrames decode_frames(const SearchedCode& code, const ReceivedFrames& received);

}  // namespace polarspectrum
