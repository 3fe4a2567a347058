#pragma once

// The MacWilliams identity, for positions of several prices and for a whole code.

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <optional>
#include <vector>

#include "enumerator/totals.hpp"

namespace polarspectrum {

// Positions in groups, n_c of them at price c. A dual word with d_c ones in each group stands for
//   +- 2^exponent X^weight  prod_c (1 - X^c)^(d_c) (1 + X^c)^(n_c - d_c).
struct Partition {
  struct Group {
    int price;
    int count;
    bool operator==(const Group& other) const {
      return price == other.price && count == other.count;
    }
  };

  int weight = 0;
  int exponent = 0;
  boost::container::small_vector<Group, 4> groups;  // cheapest first

  bool operator==(const Partition& other) const {
    return weight == other.weight && exponent == other.exponent && groups == other.groups;
  }
};

// The signed number of dual words with the same d_c. Those are the digits of `index` in the mixed
// radix n_c + 1, the cheapest price lowest.
struct Cell {
  std::uint32_t partition;
  std::uint32_t index;
  std::int64_t count;
};

// Adds what the cells stand for, cut at w_end, in the narrowest integers that a bound proves safe.
// They must hold whole dual codes, so that each partition's sum is whole and not negative.
void expand(const std::vector<Partition>& partitions, std::vector<Cell> cells, int w_end,
            Totals& totals);

// Roughly the nanoseconds that one cell of this partition takes to expand.
double expansion_work(const Partition& partition, int w_end);

// The spectrum up to w_end of the dual of a code, from that code's complete distribution. Nothing
// if the counts cannot be those of a linear code.
std::optional<Counts> dual_spectrum(const Counts& counts, int length, int dimension, int w_end);

}  // namespace polarspectrum
