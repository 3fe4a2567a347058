#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "tree/kernels/table.hpp"

namespace polarspectrum {

class Totals;

// Collects what one thread has counted, as small integers in cells, and leaves the wide arithmetic
// for the end. A cell changes by at most one per word that is handled, so it cannot overflow.
class Accumulator {
 public:
  explicit Accumulator(int w_end);
  ~Accumulator();

  // Adds count * 2^exponent words of this weight.
  void add_words(int weight, int exponent, std::int64_t count) {
    recent_.push_back({(static_cast<Key>(exponent) << kWeightBits) | weight, count});
  }

  // Numbers the Partition of these paid positions, until the cells are next expanded.
  std::uint32_t partition_of(int weight, int exponent, const Survey& survey);

  // Adds a signed number of dual words to one cell of a partition.
  void add_dual_words(std::uint32_t partition, std::uint32_t cell, std::int64_t count) {
    recent_.push_back({(static_cast<Key>(partition) << kCellBits) | cell, count});
  }

  // What is added after a mark can be taken back, until one of the two calls below.
  [[nodiscard]] std::size_t mark() const { return recent_.size(); }
  void take_back(std::size_t mark) { recent_.resize(mark); }

  // Expands the cells if that has become more work than `threshold`. Returns the work it took.
  double expand_above(double threshold);

  // Everything that has been counted.
  Totals& totals();

 private:
  // A partition's number, from 1, and a cell. Or else an exponent and a weight.
  using Key = std::uint64_t;
  static constexpr int kWeightBits = 15;
  static constexpr int kCellBits = 32;
  struct Entry {
    Key key;
    std::int64_t count;
  };
  struct Store;  // apart, since Boost's headers are slow to compile

  int w_end_;
  double pending_work_ = 0;
  std::vector<Entry> recent_;
  std::unique_ptr<Store> store_;
};

}  // namespace polarspectrum
