#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace polarspectrum {

// Bit vectors are stored in limbs: bit j is bit j % 64 of limb j / 64. Bits past the end are zero.
using Limb = std::uint64_t;
constexpr int kLimbBits = 64;

constexpr int limbs_for(int bits) { return (bits + kLimbBits - 1) / kLimbBits; }
constexpr Limb low_bits(int count) {
  return count >= kLimbBits ? ~Limb{0} : (Limb{1} << count) - 1;
}

inline bool test_bit(const Limb* bits, int j) { return ((bits[j >> 6] >> (j & 63)) & 1) != 0; }
inline void flip_bit(Limb* bits, int j) { bits[j >> 6] ^= Limb{1} << (j & 63); }

inline void add_limbs(Limb* target, const Limb* source, int limbs) {
  for (int k = 0; k < limbs; ++k) target[k] ^= source[k];
}

// The index of the lowest set bit, or -1 for the zero vector.
inline int first_bit(const Limb* bits, int limbs) {
  for (int k = 0; k < limbs; ++k) {
    if (bits[k] != 0) return (k * kLimbBits) + __builtin_ctzll(bits[k]);
  }
  return -1;
}

template <class Each>
void for_each_bit(const Limb* bits, int limbs, Each each) {
  for (int k = 0; k < limbs; ++k) {
    for (Limb rest = bits[k]; rest != 0; rest &= rest - 1) {
      each((k * kLimbBits) + __builtin_ctzll(rest));
    }
  }
}

// The positions within a limb whose index has bit `level` clear.
constexpr Limb index_bit_clear(int level) { return ~Limb{0} / ((Limb{1} << (1 << level)) + 1); }

// x = u G for a length of up to 64.
constexpr Limb polar_transform(Limb bits) {
  bits ^= (bits >> 1) & index_bit_clear(0);
  bits ^= (bits >> 2) & index_bit_clear(1);
  bits ^= (bits >> 4) & index_bit_clear(2);
  bits ^= (bits >> 8) & index_bit_clear(3);
  bits ^= (bits >> 16) & index_bit_clear(4);
  return bits ^ (bits >> 32);
}

// x = u G in place, for a length that is a power of two. The transform is its own inverse.
inline void polar_transform(Limb* bits, int length) {
  const int limbs = limbs_for(length);
  for (int k = 0; k < limbs; ++k) bits[k] = polar_transform(bits[k]);
  for (int step = 1; step < limbs; step *= 2) {
    for (int group = 0; group < limbs; group += 2 * step) {
      add_limbs(bits + group, bits + group + step, step);
    }
  }
}

class BitMatrix {
 public:
  BitMatrix() = default;
  BitMatrix(int rows, int columns)
      : rows_(rows), columns_(columns), limbs_(limbs_for(columns)), data_(offset(rows)) {}

  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] int limbs() const { return limbs_; }
  [[nodiscard]] int words() const { return limbs_; }  // released under this name
  Limb* operator[](int row) { return data_.data() + offset(row); }
  const Limb* operator[](int row) const { return data_.data() + offset(row); }

  // Adds a zero row and returns it. Pointers to other rows may become invalid.
  Limb* add_row() {
    data_.resize(offset(++rows_));
    return (*this)[rows_ - 1];
  }

  bool operator==(const BitMatrix& other) const {
    return rows_ == other.rows_ && columns_ == other.columns_ && data_ == other.data_;
  }

 private:
  [[nodiscard]] std::size_t offset(int row) const { return static_cast<std::size_t>(row) * limbs_; }

  int rows_ = 0;
  int columns_ = 0;
  int limbs_ = 0;
  std::vector<Limb> data_;
};

// Released names of the above. Elsewhere in the library, a word is a codeword.
using Word = Limb;
constexpr int kWordBits = kLimbBits;
constexpr auto words_for = limbs_for;
constexpr auto add_words = add_limbs;

}  // namespace polarspectrum
