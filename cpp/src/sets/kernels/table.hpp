#pragma once

// The hot loops of the information sets, and what they work on. Plain data only: see
// simd/level.hpp.

#include <cstddef>
#include <cstdint>

#include "simd/level.hpp"

namespace polarspectrum {

// Sums of rows, each with the offset in the last three members added. Limb k of the filter of sum i
// is filters[k * stride + i].
struct SumRun {
  const std::uint32_t* buckets;
  const Limb* filters;
  const std::uint32_t* members;
  std::size_t stride;
  int count;
  std::uint32_t bucket;
  const Limb* filter;
  std::uint32_t first_members;
};

struct Bucket {
  std::uint32_t begin;
  std::uint32_t end;
};

constexpr int kMostFilterLimbs = 16;

// A table of fewer than 2^24 sums. Its filters are padded by a block.
struct SumBuckets {
  const Bucket* buckets;
  const Limb* filters;
  std::size_t stride;
  int limbs;
};

struct Nearness {
  int limit;
  void (*found)(void* finder, int sum, std::uint32_t entry);
  void* finder;
};

struct SetsKernels {
  const char* name;  // of the level

  // Packs the bits under `mask` into `packed`, which must be zero.
  void (*extract)(const Limb* bits, const Limb* mask, int limbs, Limb* packed);

  int (*ones_under)(const Limb* bits, const Limb* mask, int limbs);

  // Reports each sum of the run with each entry of its bucket, if their filters differ in at most
  // `limit` bits. Returns the number of pairs that it compared.
  std::int64_t (*near_sums)(const SumBuckets& table, const SumRun& run, const Nearness& near);
};

}  // namespace polarspectrum
