#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <vector>

#include "engine/expansion.hpp"
#include "engine/tally.hpp"
#include "polarspectrum/counts.hpp"

namespace polarspectrum {

// The sums in a tally's cells, and the exact totals that they are expanded into.
class CellBook {
 public:
  explicit CellBook(int w_end) : w_end_(w_end), totals_(w_end) {}

  // Shapes are numbered from 1, until the next settle().
  std::uint32_t shape_of(int weight, int exponent, const Survey& survey);

  void record(Tally::Key key, std::int64_t count) {
    const auto [place, is_new] = cells_.try_emplace(key, 0);
    place->second += count;
    if (is_new && key >> Tally::kCellBits != 0) {
      unsettled_work_ += expansion_work(shapes_[(key >> Tally::kCellBits) - 1], w_end_);
    }
  }

  // A rough measure of the time that settle() would take, in nanoseconds.
  [[nodiscard]] double unsettled_work() const { return unsettled_work_; }

  // Expands the cells, which must hold all the dual words of each node or none.
  void settle();

  Counts take();

 private:
  int w_end_;
  double unsettled_work_ = 0;
  boost::unordered_flat_map<Tally::Key, std::int64_t> cells_;
  boost::unordered_flat_map<Shape, std::uint32_t, ShapeHash> shape_numbers_;
  std::vector<Shape> shapes_;
  Shape wanted_;
  Totals totals_;
};

}  // namespace polarspectrum
