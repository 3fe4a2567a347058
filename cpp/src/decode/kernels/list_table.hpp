#pragma once

// The list decoder's hot loops, and what they work on. docs/decode.md has the method. Plain data
// only: see simd/level.hpp.

#include "simd/level.hpp"

namespace polarspectrum {

// A node of this level has 64 bits, so all that a path knows of it fits in a limb.
constexpr int kLimbLevel = 6;
constexpr int kMostListLevels = 15;

// The arrays of a list have room for this many more paths, so that kernels can use whole vectors.
constexpr int kSparePaths = 4;

// 64 bits of u. Once those before u_i are decided, a path's `state` holds their polar transform
// below bit i, and from there on what they add to the frozen bits.
struct LimbCode {
  Limb free;
  Limb flips[64];  // what u_i = 1 adds to the state
};

template <class Llr>
struct PathList {
  int list_size;
  bool fills_ties;
  double budget;
  void (*check_interrupt)();

  int paths;
  double* metrics;  // NaN in the spare places, which every comparison then passes over
  Limb* states;
  // The node under way at each level from 1 on: 2^level LLRs for each path that entered it.
  Llr* llrs[kMostListLevels];

  // An origin gives each path's place when a node was entered. This one is 0, 1, 2, ...
  const int* unmoved;
  int* left_origins[kMostListLevels];  // of the left child of the node under way

  double* dearer;  // the metric of each path's child that goes against the sign
  double* next_metrics;
  Limb* next_states;
};

template <class Llr>
struct ListSteps {
  // The LLRs of the children of one path's node, which is above kLimbLevel.
  void (*to_left)(const Llr* llrs, int half, Llr* child);
  void (*to_right)(const Llr* llrs, const Limb* left_word, int half, Llr* child);

  // Decodes a node of up to kLimbLevel. Returns its origin: `unmoved`, or written into `origin`.
  const int* (*decode_limb)(PathList<Llr>& list, const LimbCode& code, int level, int* origin);
};

struct ListKernels {
  ListSteps<float> floats;
  ListSteps<double> doubles;
};

}  // namespace polarspectrum
