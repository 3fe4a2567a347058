#pragma once

#include <vector>

#include "polarspectrum/bits.hpp"

namespace polarspectrum {

constexpr int kMaxMotherLength = 16384;
constexpr int kMaxLength = 32000;  // sent bits, so that every weight fits 16 bits
constexpr int kShortened = -1;

// The one form of every code: a pre-transform in reduced echelon form, and how often each position
// of x = u G is sent. Distinct combinations of its rows are distinct sent words.
class Form {
 public:
  // `rows` span the vectors u and may be dependent. `copies[j]` is 0 for a punctured position, r
  // for one sent r times, or kShortened. Takes the subcode that is zero where shortened, and
  // reduces it modulo the punctured positions. Throws std::invalid_argument.
  Form(const BitMatrix& rows, std::vector<int> copies);

  [[nodiscard]] int mother_length() const { return static_cast<int>(copies_.size()); }
  [[nodiscard]] int length() const { return length_; }
  [[nodiscard]] int dimension() const { return rows_.rows(); }
  [[nodiscard]] const std::vector<int>& copies() const { return copies_; }

  // Row k has its first one at pivots()[k], the k-th information bit, and no other row has a one
  // there. Every row is zero at the bits of u that puncturing makes incapable.
  [[nodiscard]] const BitMatrix& rows() const { return rows_; }
  [[nodiscard]] const std::vector<int>& pivots() const { return pivots_; }

  // The vectors u of the words that lie within the punctured positions, in reduced echelon form.
  // Their pivots are the incapable bits.
  [[nodiscard]] const BitMatrix& unseen_rows() const { return unseen_rows_; }

  // No nonzero word is lighter: the least weight in any coset led by an information bit.
  [[nodiscard]] int distance_floor() const;

  // 2 if every word has even weight, otherwise 1.
  [[nodiscard]] int weight_step() const;

  bool operator==(const Form& other) const {
    return copies_ == other.copies_ && rows_ == other.rows_;
  }

 private:
  std::vector<int> copies_;
  int length_;
  BitMatrix rows_;
  BitMatrix unseen_rows_;
  std::vector<int> pivots_;
};

// The number of sent bits. Throws std::invalid_argument if `copies` is no valid pattern.
int sent_length(const std::vector<int>& copies);

// For each i, the least weight of a word whose first nonzero bit of u is i, with every later bit
// free. More than kMaxLength where shortening allows no such word.
std::vector<int> coset_distances(const std::vector<int>& copies);

}  // namespace polarspectrum
