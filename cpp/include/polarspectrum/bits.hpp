#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace polarspectrum {

// Bit j of a vector is bit j % 64 of word j / 64. Bits past the end are zero.
using Word = std::uint64_t;
constexpr int kWordBits = 64;

constexpr int words_for(int bits) { return (bits + kWordBits - 1) / kWordBits; }
constexpr Word low_bits(int count) {
  return count >= kWordBits ? ~Word{0} : (Word{1} << count) - 1;
}

inline bool test_bit(const Word* bits, int j) { return ((bits[j >> 6] >> (j & 63)) & 1) != 0; }
inline void flip_bit(Word* bits, int j) { bits[j >> 6] ^= Word{1} << (j & 63); }

inline void add_words(Word* target, const Word* source, int words) {
  for (int k = 0; k < words; ++k) target[k] ^= source[k];
}

// The index of the lowest set bit, or -1 for the zero vector.
inline int first_bit(const Word* bits, int words) {
  for (int k = 0; k < words; ++k) {
    if (bits[k] != 0) return (k * kWordBits) + __builtin_ctzll(bits[k]);
  }
  return -1;
}

template <class Visit>
void for_each_bit(const Word* bits, int words, Visit visit) {
  for (int k = 0; k < words; ++k) {
    for (Word rest = bits[k]; rest != 0; rest &= rest - 1) {
      visit((k * kWordBits) + __builtin_ctzll(rest));
    }
  }
}

// The positions within a word whose index has bit `level` clear.
constexpr Word index_bit_clear(int level) { return ~Word{0} / ((Word{1} << (1 << level)) + 1); }

// x = u G for a length of up to 64.
constexpr Word polar_transform(Word word) {
  word ^= (word >> 1) & index_bit_clear(0);
  word ^= (word >> 2) & index_bit_clear(1);
  word ^= (word >> 4) & index_bit_clear(2);
  word ^= (word >> 8) & index_bit_clear(3);
  word ^= (word >> 16) & index_bit_clear(4);
  return word ^ (word >> 32);
}

// x = u G in place, for a length that is a power of two. The transform is its own inverse.
inline void polar_transform(Word* bits, int length) {
  const int words = words_for(length);
  for (int k = 0; k < words; ++k) bits[k] = polar_transform(bits[k]);
  for (int step = 1; step < words; step *= 2) {
    for (int group = 0; group < words; group += 2 * step) {
      add_words(bits + group, bits + group + step, step);
    }
  }
}

class BitMatrix {
 public:
  BitMatrix() = default;
  BitMatrix(int rows, int columns)
      : rows_(rows), columns_(columns), words_(words_for(columns)), data_(offset(rows)) {}

  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] int words() const { return words_; }
  Word* operator[](int row) { return data_.data() + offset(row); }
  const Word* operator[](int row) const { return data_.data() + offset(row); }

  // Adds a zero row and returns it. Pointers to other rows may become invalid.
  Word* add_row() {
    data_.resize(offset(++rows_));
    return (*this)[rows_ - 1];
  }

  bool operator==(const BitMatrix& other) const {
    return rows_ == other.rows_ && columns_ == other.columns_ && data_ == other.data_;
  }

 private:
  [[nodiscard]] std::size_t offset(int row) const { return static_cast<std::size_t>(row) * words_; }

  int rows_ = 0;
  int columns_ = 0;
  int words_ = 0;
  std::vector<Word> data_;
};

}  // namespace polarspectrum
