#pragma once

#include <vector>

#include "polarspectrum/bits.hpp"

namespace polarspectrum {

// A code as a list decoder sees it. The decoder searches the span of the message's rows and the
// CRC's, and tests the CRC at the end.
class SearchedCode {
 public:
  // Both matrices hold vectors u. Rows that the pattern costs are dropped, as `encode` drops them.
  // A code that `is_matrix` has no CRC, and only its sent bits are meant: its punctured positions
  // get the values that freeze the bits of u which they hide. Throws std::invalid_argument.
  SearchedCode(const BitMatrix& message_rows, const BitMatrix& crc_rows, std::vector<int> copies,
               bool is_matrix = false);

  [[nodiscard]] int size() const { return static_cast<int>(copies_.size()); }
  [[nodiscard]] int dimension() const { return message_rows_.rows(); }
  [[nodiscard]] const std::vector<int>& copies() const { return copies_; }

  // The searched rows in reduced echelon form, and the one that u_i leads, or -1 if u_i is frozen.
  [[nodiscard]] const BitMatrix& rows() const { return rows_; }
  [[nodiscard]] int row_at(int i) const { return row_at_[i]; }

  // Whether puncturing hides an information bit. Its LLR is 0, so paths tie in pairs, fours, ...
  [[nodiscard]] bool has_hidden_bits() const;

  // The vectors orthogonal to every u of the code, but not to every searched one.
  [[nodiscard]] const BitMatrix& late_checks() const { return late_checks_; }
  [[nodiscard]] bool passes_late_checks(const Limb* u) const;

  [[nodiscard]] std::vector<Limb> u_of(const Limb* message) const;
  // The data bits of a searched u, whether or not its CRC is right.
  [[nodiscard]] std::vector<Limb> message_of(const Limb* u) const;

 private:
  std::vector<int> copies_;
  BitMatrix message_rows_;
  BitMatrix rows_;
  BitMatrix messages_;  // of each of the rows
  BitMatrix late_checks_;
  std::vector<int> row_at_;
};

}  // namespace polarspectrum
