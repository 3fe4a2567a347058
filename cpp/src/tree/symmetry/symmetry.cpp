#include "tree/symmetry/symmetry.hpp"

#include <algorithm>
#include <utility>

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

using Map = Symmetry::Map;
constexpr int kFewLimbs = 16;  // rows this short are all tested within milliseconds

std::vector<Map> candidate_maps(int size) {
  std::vector<Map> maps;
  for (int high = 1; high < size; high *= 2) {
    maps.push_back({Map::Kind::kFlip, high, 0});
    for (int low = 1; low < high; low *= 2) maps.push_back({Map::Kind::kFlip, high, low});
    if (2 * high < size) maps.push_back({Map::Kind::kRotate, high, 0});
  }
  return maps;
}

// The indices in limb k that have this index bit set.
Limb having(int index_bit, int k) {
  if (index_bit >= kLimbBits) return ((k * kLimbBits) & index_bit) != 0 ? ~Limb{0} : 0;
  return index_bit == 0 ? 0 : ~index_bit_clear(__builtin_ctz(index_bit));
}

// A set of indices, followed by as much room again so that it can be read from any offset.
class IndexSet {
 public:
  explicit IndexSet(int size) : bits_((2 * limbs_for(size)) + 1) {}
  void add(int index) { flip_bit(bits_.data(), index); }
  // The indices j of limb k for which j + offset is in the set.
  [[nodiscard]] Limb limb(int k, int offset = 0) const {
    const Limb* at = &bits_[k + (offset >> 6)];
    return (at[0] >> (offset & 63)) | (at[1] << 1 << (63 - (offset & 63)));
  }

 private:
  std::vector<Limb> bits_;
};

// Tests whether maps keep the copies, one binary digit of those at a time.
class CostTest {
 public:
  explicit CostTest(const std::vector<int>& copies) : size_(static_cast<int>(copies.size())) {
    for (int j = 0; j < size_; ++j) {
      for (int digits = (copies[j] + 1) ^ 2; digits != 0; digits &= digits - 1) {
        const std::size_t digit = __builtin_ctz(digits);
        if (digit >= planes_.size()) planes_.resize(digit + 1, IndexSet(size_));
        planes_[digit].add(j);
      }
    }
  }

  // Either kind of map keeps the costs if those it moves up by `high` find the same cost there.
  [[nodiscard]] bool passes(const Map& map) const {
    for (int k = 0; k < limbs_for(size_); ++k) {
      const Limb moved = map.raised(k, size_) & ~having(map.low, k);
      for (const IndexSet& plane : planes_) {
        if (((plane.limb(k) ^ plane.limb(k, map.high)) & moved) != 0) return false;
      }
    }
    return true;
  }

 private:
  int size_;
  std::vector<IndexSet> planes_;
};

// Tests whether maps take rows of the pre-transform into the code, up to unseen vectors.
class RowTest {
 public:
  explicit RowTest(const Tree& tree)
      : tree_(tree), limbs_(limbs_for(tree.size())), units_(tree.size()), added_(limbs_) {
    for (int bit = 0; bit < tree.size(); ++bit) {
      const Limb* row = tree.row(bit);
      const int k = bit / kLimbBits;
      if (row != nullptr && row[k] == Limb{1} << (bit % kLimbBits) &&
          first_bit(row + k + 1, limbs_ - k - 1) < 0) {
        units_.add(bit);
      }
    }
  }

  // The least bit from which every row stays in the code, looking no further back than any leader.
  // The rows from `known` on are known to.
  int valid_from(const Map& map, int known) {
    for (int k = limbs_for(known) - 1; k >= 0; --k) {
      // A row that is a unit vector needs no test if nothing or another such row is added to it.
      const Limb low = having(map.low, k);
      const Limb adds_unit =
          (units_.limb(k, map.high - map.low) & low) | (units_.limb(k, map.high) & ~low);
      Limb doubtful =
          tree_.info_bits()[k] & ~(units_.limb(k) & (adds_unit | ~map.raised(k, tree_.size())));
      doubtful &= low_bits(known - (k * kLimbBits));
      if (doubtful != 0 && limbs_ > kFewLimbs) check_interrupt();
      while (doubtful != 0) {
        const int last = kLimbBits - 1 - __builtin_clzll(doubtful);
        const int pivot = (k * kLimbBits) + last;
        if (tree_.leaders_in(0, pivot + 1) == 0 || !stays(map, tree_.row(pivot))) return pivot + 1;
        doubtful ^= Limb{1} << last;
      }
    }
    return 0;
  }

  // Whether the map adds a vector of the code to this one.
  bool stays(const Map& map, const Limb* u) {
    std::fill(added_.begin(), added_.end(), 0);
    for_each_bit(u, limbs_, [&](int bit) {
      const int target = map.added_to(bit, tree_.size());
      if (target >= 0) flip_bit(added_.data(), target);
    });
    for (int k = 0; k < limbs_; ++k) {
      while (added_[k] != 0) {
        const Limb* row = tree_.row((k * kLimbBits) + __builtin_ctzll(added_[k]));
        if (row == nullptr) return false;
        add_limbs(added_.data() + k, row + k, limbs_ - k);
      }
    }
    return true;
  }

 private:
  const Tree& tree_;
  int limbs_;
  IndexSet units_;
  std::vector<Limb> added_;
};

}  // namespace

Limb Symmetry::Map::raised(int k, int size) const {
  if (kind == Kind::kRotate) return low_bits(std::max(size - high - (k * kLimbBits), 0));
  return ~having(high, k) & low_bits(size);
}

// Row i of G is the product of (1 + p_a) over the index bits a that i lacks, and is also the
// polynomial (1 + z)^i modulo 1 + z^N. Flips act on the first form and rotations on the second.
int Symmetry::Map::added_to(int bit, int size) const {
  if (kind == Kind::kRotate) return bit + high < size ? bit + high : -1;
  return (bit & high) == 0 ? (bit + high) & ~low : -1;
}

Symmetry::Symmetry(const Tree& tree)
    : size_(tree.size()), info_bits_(tree.info_bits(), tree.info_bits() + limbs_for(size_)) {
  if (tree.leaders_in(0, size_) == 0) return;
  const CostTest costs(tree.form().copies());
  RowTest rows(tree);
  int rotation_valid_from = size_;  // each rotation is the one before it, done twice
  for (Map map : candidate_maps(size_)) {
    if (!costs.passes(map)) continue;
    const bool rotates = map.kind == Map::Kind::kRotate;
    map.valid_from = rows.valid_from(map, rotates ? rotation_valid_from : size_);
    if (rotates) rotation_valid_from = map.valid_from;
    if (!tree.offset().empty() && !rows.stays(map, tree.offset().data())) continue;
    if (tree.leaders_in(map.valid_from, size_) > 0) maps_.push_back(map);
  }
}

std::vector<Pin> Symmetry::pins_after(int first_one, int most) const {
  std::vector<Pin> pins;
  pins.reserve(maps_.size());
  for (const Map& map : maps_) {
    // Without bit `low`, a later bit of u could be added to the same place or an earlier one.
    if (first_one < map.valid_from || (first_one & map.low) != map.low) continue;
    const int target = map.added_to(first_one, size_);
    if (target < 0 || !test_bit(info_bits_.data(), target)) continue;
    auto place = pins.end();
    while (place != pins.begin() && place[-1].bit >= target) --place;
    if (place == pins.end() || place->bit != target) pins.insert(place, {target, map});
  }
  if (static_cast<int>(pins.size()) > most) pins.erase(pins.begin() + most, pins.end());
  return pins;
}

void Pins::assign(const std::vector<Pin>& pins) {
  if (pins.empty() && bits_.empty()) return;
  ++version_;
  bits_.clear();
  maps_.clear();
  for (const Pin& pin : pins) {
    bits_.push_back(pin.bit);
    maps_.push_back(pin.map);
  }
  auto filled = before_.begin();
  std::uint8_t count = 0;
  for (const int bit : bits_) {
    const auto end = before_.begin() + bit + 1;
    std::fill(std::exchange(filled, end), end, count++);
  }
  std::fill(filled, before_.end(), count);
}

}  // namespace polarspectrum
