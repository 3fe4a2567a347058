#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "polarspectrum/form.hpp"

namespace polarspectrum {

// A code as a plain generator matrix. It has one column for each distinct nonzero column that is
// sent, in a scrambled order: neighbouring columns of a structured code are often dependent.
//
// With fixed ones it is a coset, whose words are `offset` plus a sum of rows.
struct SentCode {
  explicit SentCode(const Form& form);

  // The words with this value at these sent positions, if there are any. Columns that are the same
  // in all of those are left out, and the others keep their order.
  [[nodiscard]] std::optional<SentCode> fixed(const std::vector<int>& positions, bool value) const;

  [[nodiscard]] int dimension() const { return rows.rows(); }
  [[nodiscard]] int columns() const { return rows.columns(); }
  [[nodiscard]] int least_copies() const {
    return copies.empty() ? 1 : *std::min_element(copies.begin(), copies.end());
  }

  // The word x at mother length. It is zero where nothing is sent.
  void spread(const Limb* word, Limb* x) const;

  BitMatrix rows;
  std::vector<int> copies;     // how often each column is sent
  std::vector<int> column_at;  // for each mother position, its column or -1
  BitMatrix copy_digits;       // row d has binary digit d of the copies
  std::vector<Limb> offset;
  std::vector<Limb> fixed_ones;  // the mother positions without a column at which all words are 1
  int fixed_weight = 0;          // their copies

 private:
  SentCode() = default;
  void index_columns();

  // The positions of a column are a linked list.
  std::vector<int> first_position_;
  std::vector<int> next_position_;
};

// The finaliser of SplitMix64. Saved parts depend on it, so it is not left to a library.
constexpr Limb scrambled(Limb value) {
  value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
  value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
  return value ^ (value >> 31);
}

}  // namespace polarspectrum
