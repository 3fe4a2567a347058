#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "kernels/kernels.hpp"

namespace polarspectrum {

class CellBook;

// Collects what one thread has counted, as small integers in cells, and leaves the wide arithmetic
// for the end. A cell changes by at most one per word that is handled, so it cannot overflow.
class Tally {
 public:
  // A shape number and its cell, or for shape 0 an exponent and a weight.
  using Key = std::uint64_t;
  static constexpr int kWeightBits = 15;
  static constexpr int kCellBits = 32;
  struct Entry {
    Key key;
    std::int64_t count;
  };

  explicit Tally(int w_end);
  ~Tally();
  Tally(const Tally&) = delete;
  Tally& operator=(const Tally&) = delete;

  // Adds count * 2^exponent words of this weight.
  void add_words(int weight, int exponent, std::int64_t count) {
    recent_.push_back({(static_cast<Key>(exponent) << kWeightBits) | weight, count});
  }

  // Names the Shape of a node whose words are counted through the dual.
  std::uint32_t shape_of(int weight, int exponent, const Survey& survey);

  // Adds a signed number of dual words to one cell of a shape.
  void add_dual_words(std::uint32_t shape, std::uint32_t cell, std::int64_t count) {
    recent_.push_back({(static_cast<Key>(shape) << kCellBits) | cell, count});
  }

  // What is added after a mark can be taken back, until one of the two calls below.
  [[nodiscard]] std::size_t mark() const { return recent_.size(); }
  void take_back(std::size_t mark) { recent_.resize(mark); }

  // Books the recent entries, and expands the cells if there are many. Returns the work it took.
  double settle_if_large();

  // Everything that has been counted.
  CellBook& book();

 private:
  std::vector<Entry> recent_;
  std::unique_ptr<CellBook> book_;
};

}  // namespace polarspectrum
