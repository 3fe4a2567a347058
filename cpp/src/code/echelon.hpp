#pragma once

#include <vector>

#include "polarspectrum/bits.hpp"

namespace polarspectrum {

// A basis in echelon form that grows a row at a time: each has a first one, its pivot, of its own.
// For a whole matrix, reduced_echelon is quicker.
class Echelon {
 public:
  explicit Echelon(int columns);

  // Adds rows to `vector` until it is zero at every pivot.
  void reduce(Limb* vector) const;

  // Extends the span by `vector`, which is overwritten. False if it was in the span already.
  bool insert(Limb* vector);

  // The reduced echelon form, in order of pivots.
  [[nodiscard]] BitMatrix reduced_rows() const;

 private:
  BitMatrix rows_;
  std::vector<int> ends_;  // past the last nonzero limb of each row: many rows are a single one
  std::vector<int> row_of_pivot_;
  std::vector<Limb> is_pivot_;
};

}  // namespace polarspectrum
