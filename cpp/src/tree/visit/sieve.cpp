#include "tree/visit/sieve.hpp"

#include <algorithm>
#include <utility>

#include "run/work.hpp"

namespace polarspectrum {

void Sieve::begin(const Node& node) {
  node_ = &node;
  nullity_ = size_ = 0;
  ends_.assign(1, 0);
  rows_.clear();
  for (const int weight : weights_) row_of_weight_[weight] = -1;
  weights_.clear();
}

void Sieve::grow() {
  places_.resize((2 * places_.size()) + 256);
  wraps_.resize(places_.size());
}

void Sieve::add_base(const Limb* word) {
  const Node& root = left_ancestor(*node_);
  const Limb* x = climb(*node_, word);
  for (int k = 0; k < root.limbs; ++k) {
    const Limb sent = x[k] & ~root.erased[k];
    for_each_bit(&sent, 1, [&](int bit) { add_place(root.size, (k * kLimbBits) + bit); });
  }
  ends_.push_back(size_);
}

void Sieve::close_solution(int weight) {
  if (row_of_weight_[weight] < 0) {
    row_of_weight_[weight] = static_cast<int>(weights_.size());
    weights_.push_back(weight);
  }
  rows_.push_back(row_of_weight_[weight]);
  ends_.push_back(size_);
}

double Sieve::work(int doublings, double positions, double nullity, double solutions) const {
  const double vectors = nullity + solutions + 1;
  const double per_block =
      10 + (2 * vectors) + (0.6 * positions) + (0.5 * nullity * ((nullity / 2) + solutions));
  const double blocks = power_of_two(std::max(std::min(doublings, most_tested_) - kTabledMoves, 0));
  return 60 + (2 * positions) + (blocks * per_block * 4 / kernels_.lanes);
}

// Lane e of a place holds the syndrome of its image under the first maps that the bits of e choose.
void Sieve::tabulate(const Pins& pins, int doublings) {
  const auto maps = pins.maps().begin();
  const int count = std::min(doublings, kTabledMoves);
  if (!table_.empty() && count <= static_cast<int>(tabled_maps_.size()) &&
      std::equal(maps, maps + count, tabled_maps_.begin())) {
    return;
  }
  tabled_maps_.assign(maps, std::min(maps + kTabledMoves, pins.maps().end()));
  const int size = static_cast<int>(columns_.size());
  table_.resize(std::size_t{2} * size * kTabledImages);
  const auto lanes = [&](int place) { return &table_[std::size_t{kTabledImages} * place]; };
  for (int j = 0; j < size; ++j) std::fill_n(lanes(size + j), kTabledImages, columns_[j]);
  int filled = 1;
  for (const Symmetry::Map& map : tabled_maps_) {
    for (int j = 0; j < size; ++j) {
      const std::uint32_t* image = lanes(size + map.image(j, size));
      for (int lane = 0; lane < filled; ++lane) lanes(size + j)[filled + lane] = image[lane];
    }
    filled *= 2;
  }
  for (int half = size / 2; half > 0; half /= 2) {
    for (int k = 0; k < half * kTabledImages; ++k) {
      lanes(half)[k] = lanes(2 * half)[k] ^ lanes(3 * half)[k];
    }
  }
}

void Sieve::count(const Pins& pins, int doublings, Accumulator& accumulator) {
  constexpr int kRanks = kMostLateChecks + 1;
  constexpr int kPlacesInVector = 16;
  if (rows_.empty()) return;
  if (doublings > most_tested_) {
    const double tested = work(most_tested_);
    skipped_work_ +=
        (tested - work(most_tested_ - 1)) * 2 * (power_of_two(doublings - most_tested_) - 1);
    doublings = most_tested_;
  }
  tabulate(pins, doublings);
  std::array<Move, kMostPins> moves{};
  int move_count = 0;
  for (int k = kTabledMoves; k < doublings; ++k) {
    const Symmetry::Map& map = pins.maps()[k];
    moves[move_count++] = {static_cast<std::uint16_t>(map.high),
                           static_cast<std::uint16_t>(map.low),
                           map.kind == Symmetry::Map::Kind::kRotate};
  }
  const int stride = (size_ + kPlacesInVector) & -kPlacesInVector;
  while (places_.size() < static_cast<std::size_t>(stride) * (move_count + 1)) grow();
  kernels_.test_images({table_.data(), 1 << std::min(doublings, kTabledMoves), moves.data(),
                        move_count, places_.data(), wraps_.data(), stride, ends_.data(), nullity_,
                        static_cast<int>(rows_.size()), rows_.data(),
                        at_least(pivots_, static_cast<std::size_t>(nullity_) * kTabledImages),
                        at_least(tallies_, weights_.size() * kRanks)});
  for (std::size_t row = 0; row < weights_.size(); ++row) {
    for (int rank = 0; rank <= std::min(nullity_, kMostLateChecks); ++rank) {
      const std::int64_t images = std::exchange(tallies_[(row * kRanks) + rank], 0);
      if (images > 0) accumulator.add_words(weights_[row], nullity_ - rank, images);
    }
  }
}

}  // namespace polarspectrum
