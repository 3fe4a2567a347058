#pragma once

// The sizes of one sweep's lists and tables, and a model of its work.

#include "sets/kernels/table.hpp"
#include "sets/scheme.hpp"

namespace polarspectrum {

// The binomial coefficient: exact below 2^48, and capped far above any work that can be done.
double choose(int n, int k);

// Sums are kept apart by their key, the bits under a mask. Its first bits pick a slice, which has
// a table of its own, and the next ones a bucket of that table. A sum is made from its first rows
// and a listed tail of the others.
//
// Parts name slices and first rows, so a release must keep `slice_bits` and `stream_tail`.
struct SweepLayout {
  SweepLayout(const Sweep& sweep, int mask_size, int dimension, int room_bits, int table_bits);

  int slice_bits = 0;
  int bucket_bits = 0;
  int stream_tail = 0;
  int table_tail = 0;
};

// Whether the sweep's sums can be numbered and tabled, in however many rounds.
bool can_table(const Sweep& sweep, int dimension, int table_bits);

// Two sums in one bucket are compared on some of their other bits, two of them to each bit of a
// 32-bit lane. A pair with more than `limit` lanes' bits set has as many ones, and is ruled out.
struct Filter {
  // The quickest for this many bits, in words of `word_limbs`.
  Filter(int bits, int limit, int word_limbs);

  int limbs = 1;
  double pair_work = 0;  // for a random pair, with its share of those that get through
};

// In modelled nanoseconds.
constexpr double kRunWork = 35;
constexpr double kProbeWork = 3.8;
constexpr double kPairWork = 0.27;
constexpr double kEntryWork = 4;
constexpr double kHitWork = 60;

// How many times as long an entry or a probe takes in a table of so many sums.
double cache_factor(double sums, int filter_limbs);

// The work of a sweep under one mask, less that of comparing pairs.
double list_work(const Sweep& sweep, const SweepLayout& layout, const Filter& filter,
                 int table_bits);

// The number of sums of rows that a sweep covers.
double covered_sums(const Sweep& sweep, int dimension);

}  // namespace polarspectrum
