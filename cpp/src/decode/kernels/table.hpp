#pragma once

// The simulator's hot loops, and what they work on. docs/list-decoding.md has the method. Plain
// data only: see simd/level.hpp.

#include <cstdint>

#include "simd/level.hpp"

namespace polarspectrum {

// A lane holds this many bits of a word, or of the state of the checks.
constexpr int kLaneBits = 16;

// The LLRs of 32 frames that send the zero word: mean[j] + deviation[j] * noise at position j.
struct NoiseOrder {
  int size;
  const float* mean;
  const float* deviation;
  std::uint32_t state[4][kRowLanes / 2];  // of one generator for each two frames
  LaneRow* llrs;
  float* unrounded;  // if not null, also gets them, at [j * kRowLanes + frame]
};

struct NodeKind {
  std::int16_t free_bits;
  bool is_dynamic;     // some frozen bit is a sum of earlier bits
  bool is_repetition;  // no bit but the last is free
};

// A check keeps its running sum in one bit of the state, from its first term to its last.
struct CheckPlace {
  std::int16_t word;
  std::int16_t bit;  // as a mask; 0 for no check
};

struct CodeTree {
  int depth;
  const NodeKind* kinds;  // node 1 is the root, and node k has the children 2k and 2k + 1
  int state_words;
  const std::int16_t* terms;   // what u_i = 1 adds to the state, at [i * state_words]
  const CheckPlace* decisive;  // the check that fixes each dynamic frozen bit
};

// The most rows that the paths of one frame may fill.
constexpr int kMostPathRows = 32;

// The rows that follow_sent adds after the LLRs: the sent word's metric, and the bit from which no
// path within that budget leaves it.
enum SentRow : std::uint8_t { kBudgetRow, kBranchesEndRow, kSentRows };

// Frames whose paths are followed together. Each has `width` adjacent lanes, which all hold its
// LLRs. If that is more than a row, there is one frame, and its LLRs fill one.
struct RivalOrder {
  int width;  // a power of two from 2 to kRowLanes, or up to kMostPathRows whole rows
  int list_size;
  int crc_paths;        // a path is tested against the checks if fewer are strictly better
  LaneMask frames;      // the first lane of each
  const LaneRow* llrs;  // and the kSentRows after them
  LaneRow* scratch;     // `stride` rows for each row of paths
  int stride;           // at least 3 * size / 2 + kRivalExtraRows + state_words
  Limb* winners;        // if not null, gets the word x that beats each frame, by its first lane
};
constexpr int kRivalExtraRows = 80;

// By the first lane of each frame. One that is in neither mask may be an error.
struct RivalVerdicts {
  LaneMask right;
  LaneMask crowded;  // it had more paths than lanes, though no more than the list may have
  LaneMask beaten;   // it has a word in `winners`: the best that is tested and passes the checks
  LaneMask failing;  // or if none does, the best of all
};

struct DecodeKernels {
  const char* name;  // of the level

  void (*draw_llrs)(const NoiseOrder& order);

  // The frames that are right since no other path comes near the sent one, or for a list of one,
  // since each decision is. Writes the kSentRows after the LLRs, for frames that `go_on`.
  LaneMask (*follow_sent)(const CodeTree& code, int list_size, bool go_on, LaneRow* llrs,
                          LaneRow* scratch);

  // In `size` rows, each of these lanes takes the lane of `from` that `origin` names.
  void (*move_lanes)(const LaneRow* from, const LaneRow& origin, LaneMask lanes, int size,
                     LaneRow* to);

  // List decoding without the paths that cost more than the sent word.
  RivalVerdicts (*follow_rivals)(const CodeTree& code, const RivalOrder& order);
};

}  // namespace polarspectrum
