#include "engine/symmetry.hpp"

#include <algorithm>
#include <utility>

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

using Map = Symmetry::Map;
constexpr std::size_t kMaxPins = 64;

std::vector<Map> candidate_maps(int size) {
  std::vector<Map> maps;
  for (int high = 1; high < size; high *= 2) {
    maps.push_back({Map::Kind::kFlip, high, 0});
    for (int low = 1; low < high; low *= 2) maps.push_back({Map::Kind::kFlip, high, low});
    if (2 * high < size) maps.push_back({Map::Kind::kRotate, high, 0});
  }
  return maps;
}

// The positions whose cost is not 1. A permutation that keeps these keeps the rest.
std::vector<int> unusual_positions(const std::vector<int>& copies) {
  std::vector<int> positions;
  for (int j = 0; j < static_cast<int>(copies.size()); ++j) {
    if (copies[j] != 1) positions.push_back(j);
  }
  return positions;
}

bool preserves_costs(const Map& map, const std::vector<int>& copies, const std::vector<int>& unusual) {
  const int size = static_cast<int>(copies.size());
  return std::all_of(unusual.begin(), unusual.end(),
                     [&](int j) { return copies[map.position_image(j, size)] == copies[j]; });
}

// Tests whether maps take rows of the pre-transform into the code, up to unseen words.
class RowTest {
 public:
  explicit RowTest(const Tree& tree)
      : tree_(tree), words_(words_for(tree.size())), is_unit_(tree.size()), added_(words_) {
    for (int bit = 0; bit < tree.size(); ++bit) {
      const Word* row = tree.row(bit);
      const int k = bit / kWordBits;
      is_unit_[bit] = row != nullptr && row[k] == Word{1} << (bit % kWordBits) &&
                      first_bit(row + k + 1, words_ - k - 1) < 0;
    }
  }

  bool stays_in_code(const Map& map, int pivot) {
    if (is_unit_[pivot] != 0) {
      const int target = map.added_to(pivot, tree_.size());
      if (target < 0 || is_unit_[target] != 0) return true;
    }
    return reduces_to_zero(map, pivot);
  }

 private:
  bool reduces_to_zero(const Map& map, int pivot) {
    check_interrupt();
    std::fill(added_.begin(), added_.end(), 0);
    for_each_bit(tree_.row(pivot), words_, [&](int bit) {
      const int target = map.added_to(bit, tree_.size());
      if (target >= 0) flip_bit(added_.data(), target);
    });
    for (int k = 0; k < words_; ++k) {
      while (added_[k] != 0) {
        const Word* row = tree_.row((k * kWordBits) + __builtin_ctzll(added_[k]));
        if (row == nullptr) return false;
        add_words(added_.data() + k, row + k, words_ - k);
      }
    }
    return true;
  }

  const Tree& tree_;
  int words_;
  std::vector<std::uint8_t> is_unit_;
  std::vector<Word> added_;
};

}  // namespace

int Symmetry::Map::position_image(int position, int size) const {
  if (kind == Kind::kRotate) return (position + high) & (size - 1);
  return (position & low) == 0 ? position ^ high : position;
}

// Row i of G is the product of (1 + p_a) over the index bits a that i lacks, and is also the
// polynomial (1 + z)^i modulo 1 + z^N. Flips act on the first form and rotations on the second.
int Symmetry::Map::added_to(int bit, int size) const {
  if (kind == Kind::kRotate) return bit + high < size ? bit + high : -1;
  return (bit & high) == 0 ? (bit + high) & ~low : -1;
}

Symmetry::Symmetry(const Tree& tree)
    : size_(tree.size()), info_bits_(tree.info_bits(), tree.info_bits() + words_for(size_)) {
  if (tree.leaders_in(0, size_) == 0) return;
  const std::vector<int>& copies = tree.form().copies();
  const std::vector<int> unusual = unusual_positions(copies);
  const std::vector<int>& pivots = tree.form().pivots();
  RowTest test(tree);
  for (Map map : candidate_maps(size_)) {
    if (!preserves_costs(map, copies, unusual)) continue;
    auto pivot = pivots.rbegin();
    while (pivot != pivots.rend() && tree.leaders_in(0, *pivot + 1) > 0 &&
           test.stays_in_code(map, *pivot)) {
      map.valid_from = *pivot++;
    }
    if (pivot != pivots.rbegin()) maps_.push_back(map);
  }
}

std::vector<int> Symmetry::pins_after(int first_one) const {
  std::vector<int> pins;
  for (const Map& map : maps_) {
    // Without bit `low`, a later bit of u could be added to the same place or an earlier one.
    if (first_one < map.valid_from || (first_one & map.low) != map.low) continue;
    const int target = map.added_to(first_one, size_);
    if (target >= 0 && test_bit(info_bits_.data(), target)) pins.push_back(target);
  }
  std::sort(pins.begin(), pins.end());
  pins.erase(std::unique(pins.begin(), pins.end()), pins.end());
  pins.resize(std::min(pins.size(), kMaxPins));
  return pins;
}

void Pins::assign(std::vector<int> bits) {
  if (bits.empty() && bits_.empty()) return;
  ++version_;
  bits_ = std::move(bits);
  auto filled = before_.begin();
  std::uint8_t count = 0;
  for (const int bit : bits_) {
    const auto end = before_.begin() + bit + 1;
    std::fill(std::exchange(filled, end), end, count++);
  }
  std::fill(filled, before_.end(), count);
}

}  // namespace polarspectrum
