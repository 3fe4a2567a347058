#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <vector>

#include "engine/expansion.hpp"
#include "kernels/kernels.hpp"
#include "polarspectrum/counts.hpp"

namespace polarspectrum {

// Collects what one thread has counted, as small integers in cells, and does the wide arithmetic
// once at the end. A cell changes by at most one per step of the search, so it cannot overflow.
class Tally {
 public:
  explicit Tally(int w_end) : w_end_(w_end), totals_(w_end) {}

  // Adds count * 2^exponent words of this weight.
  void add_words(int weight, int exponent, std::int64_t count) {
    add((static_cast<Key>(exponent) << kWeightBits) | weight, count);
  }

  // Names the Shape of a node whose words are counted through the dual.
  std::uint32_t shape_of(int weight, int exponent, const Survey& survey);

  // Adds a signed number of dual words to one cell of a shape. All of a node's dual words must be
  // added before the next settle().
  void add_dual_words(std::uint32_t shape, std::uint32_t cell, std::int64_t count) {
    add((static_cast<Key>(shape) << kCellBits) | cell, count);
  }

  // A trial holds back what is added during it, until it is kept or dropped. Trials nest.
  std::size_t begin_trial() {
    ++trials_;
    return held_back_.size();
  }
  void end_trial(std::size_t mark, bool keep);
  [[nodiscard]] bool in_trial() const { return trials_ > 0; }

  // A rough measure of the time that settle() would take, in nanoseconds.
  [[nodiscard]] double unsettled_work() const { return unsettled_work_; }

  // Expands the cells into totals. Not during a trial.
  void settle();

  Counts take();

 private:
  using Key = std::uint64_t;
  static constexpr int kWeightBits = 15;
  static constexpr int kCellBits = 32;

  void add(Key key, std::int64_t count) {
    if (trials_ > 0) {
      held_back_.emplace_back(key, count);
    } else {
      record(key, count);
    }
  }
  void record(Key key, std::int64_t count);
  void forget_cells();

  int w_end_;
  int trials_ = 0;
  double unsettled_work_ = 0;
  std::vector<std::pair<Key, std::int64_t>> held_back_;
  boost::unordered_flat_map<Key, std::int64_t> cells_;
  // Shapes are numbered from 1. Cells of shape 0 count words by exponent and weight.
  boost::unordered_flat_map<Shape, std::uint32_t, ShapeHash> shape_numbers_;
  std::vector<Shape> shapes_;
  Shape wanted_;
  Totals totals_;
};

}  // namespace polarspectrum
