#pragma once

#include <cstdint>
#include <vector>

#include "tree/nodes/tree.hpp"

namespace polarspectrum {

// Permutations of the positions that preserve the copies and a tail of the code.
//
// Among the words whose first one of u is at bit i, such a permutation changes no bit of u before
// some later bit j and flips u_j. So after any prefix the two branches at j have the same weights:
// the search may pin u_j to 0 and double the count, or not, at each prefix as it likes.
class Symmetry {
 public:
  Symmetry() = default;
  explicit Symmetry(const Tree& tree);

  [[nodiscard]] bool empty() const { return maps_.empty(); }

  // A permutation of the positions, and what it adds to u.
  struct Map {
    enum class Kind : std::uint8_t {
      kFlip,   // flips index bit `high`, or only where index bit `low` is 0 if `low` is not 0
      kRotate  // adds `high` to the index, cyclically: commutes with every convolution
    };
    Kind kind;
    int high;  // index bits, as powers of two
    int low;
    int valid_from = 0;  // preserves the subcode that is zero before this bit

    // The indices in limb k that adding `high` keeps within the map's reach.
    [[nodiscard]] Limb raised(int k, int size) const;
    // The bit to which u_bit is added, or -1.
    [[nodiscard]] int added_to(int bit, int size) const;
    // The position to which it takes this one.
    [[nodiscard]] int image(int position, int size) const {
      if (kind == Kind::kRotate) return (position + high) & (size - 1);
      return (position & low) == 0 ? position ^ high : position;
    }
    bool operator==(const Map& other) const {
      return kind == other.kind && high == other.high && low == other.low;
    }
  };

  struct Pin {
    int bit;
    Map map;  // flips it
  };
  static constexpr int kMostPins = 64;

  // The first bits that may be pinned after this first one, ascending.
  [[nodiscard]] std::vector<Pin> pins_after(int first_one, int most = kMostPins) const;

 private:
  int size_ = 0;
  std::vector<Limb> info_bits_;
  std::vector<Map> maps_;
};

using Pin = Symmetry::Pin;

// The pinned bits on the current path.
class Pins {
 public:
  explicit Pins(int size) : before_(size + 1) {}

  void assign(const std::vector<Pin>& pins);
  [[nodiscard]] const std::vector<Symmetry::Map>& maps() const { return maps_; }
  [[nodiscard]] int count_in(int start, int end) const { return before_[end] - before_[start]; }
  [[nodiscard]] bool contains(int bit) const { return count_in(bit, bit + 1) != 0; }
  // The pins from this bit on.
  [[nodiscard]] const int* from(int start) const { return bits_.data() + before_[start]; }
  // Changes whenever the pins do, and is never 0 while there are any.
  [[nodiscard]] std::int64_t version() const { return version_; }

 private:
  std::int64_t version_ = 0;
  std::vector<int> bits_;
  std::vector<Symmetry::Map> maps_;
  std::vector<std::uint8_t> before_;
};

}  // namespace polarspectrum
