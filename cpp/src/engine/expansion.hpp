#pragma once

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <memory>
#include <vector>

#include "engine/totals.hpp"
#include "polarspectrum/bits.hpp"

namespace polarspectrum {

// All that the MacWilliams transform needs to know of a node. With n_c paid positions at price c,
// a dual word with d_c ones among them stands for
//   +- 2^exponent X^weight  prod_c (1 - X^c)^(d_c) (1 + X^c)^(n_c - d_c).
// Its cell is the number with digits d_c in the mixed radix n_c + 1, the cheapest price lowest.
struct Shape {
  struct Group {
    int price;
    int count;
    bool operator==(const Group& other) const {
      return price == other.price && count == other.count;
    }
  };

  int weight = 0;
  int exponent = 0;
  boost::container::small_vector<Group, 4> groups;

  bool operator==(const Shape& other) const {
    return weight == other.weight && exponent == other.exponent && groups == other.groups;
  }
};

struct ShapeHash {
  std::size_t operator()(const Shape& shape) const {
    constexpr Word kOdd = 0x9E3779B97F4A7C15;
    Word hash = (shape.weight * kOdd) + shape.exponent;
    for (const Shape::Group& group : shape.groups) {
      hash = (hash * kOdd) + (group.price << 16) + group.count;
    }
    return hash;
  }
};

struct Cell {
  std::uint32_t index;
  std::int64_t count;
};

// Roughly the nanoseconds that one cell of this shape takes to expand.
double expansion_work(const Shape& shape, int w_end);

// The MacWilliams transform, cut at w_end, in the narrowest integers that a bound proves safe.
class Expansion {
 public:
  explicit Expansion(int w_end);
  ~Expansion();
  Expansion(const Expansion&) = delete;
  Expansion& operator=(const Expansion&) = delete;

  // `cells` are ascending and hold all the dual words of whole nodes.
  void add(const Shape& shape, const std::vector<Cell>& cells, Totals& totals);

 private:
  struct Widths;
  int w_end_;
  std::unique_ptr<Widths> widths_;
};

}  // namespace polarspectrum
