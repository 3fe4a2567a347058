// The late checks on the images of a family of words, one image in each lane.

constexpr int kImageVectors = kTabledImages / kLanesOf<Keys>;

struct Syndromes {
  void add_places(const std::uint32_t* table, const std::uint16_t* begin,
                  const std::uint16_t* end) {
#pragma GCC unroll 2
    for (; begin != end; ++begin) {
      const std::uint32_t* row = table + (std::size_t{*begin} * kTabledImages);
      for (int v = 0; v < kImageVectors; ++v) lanes[v] ^= load<Keys>(row + (v * kLanesOf<Keys>));
    }
  }

  void reduce(const std::uint32_t* pivots, int count) {
    for (int k = 0; k < count; ++k, pivots += kTabledImages) {
      for (int v = 0; v < kImageVectors; ++v) {
        lanes[v] = Pivot<Keys>::of(load<Keys>(pivots + (v * kLanesOf<Keys>))).clear(lanes[v]);
      }
    }
  }

  Keys lanes[kImageVectors] = {};
};

inline void test_tabled_images(const Family& family, const std::uint16_t* places) {
  const int* ends = family.ends;
  for (int k = 0; k < family.nullity; ++k, ++ends) {
    Syndromes pivot;
    pivot.add_places(family.table, places + ends[0], places + ends[1]);
    pivot.reduce(family.pivots, k);
    for (int v = 0; v < kImageVectors; ++v) {
      store(family.pivots + (k * kTabledImages) + (v * kLanesOf<Keys>), pivot.lanes[v]);
    }
  }
  Syndromes base;
  base.add_places(family.table, places + ends[0], places + ends[1]);
  ++ends;
  std::uint32_t ranks[kTabledImages];
  bool has_ranks = false;
  for (int solution = 0; solution < family.solutions; ++solution, ++ends) {
    Syndromes rest = base;
    rest.add_places(family.table, places + ends[0], places + ends[1]);
    rest.reduce(family.pivots, family.nullity);
    Keys least = rest.lanes[0];
    for (int v = 1; v < kImageVectors; ++v) least = lesser(least, rest.lanes[v]);
    if (!rarely(any_negative(Keys(least == 0)))) continue;
    for (int v = 0; v < kImageVectors && !has_ranks; ++v) {
      Keys seen{};
      for (int k = 0; k < family.nullity; ++k) {
        const std::uint32_t* pivot = family.pivots + (k * kTabledImages) + (v * kLanesOf<Keys>);
        Pivot<Keys>::of(load<Keys>(pivot)).note(seen);
      }
      store(ranks + (v * kLanesOf<Keys>), seen);
    }
    has_ranks = true;
    Limb failed = 0;
    for (int v = 0; v < kImageVectors; ++v) {
      failed |= nonzero_lanes(rest.lanes[v]) << (v * kLanesOf<Keys>);
    }
    std::int64_t* tally = family.tallies + (family.rows[solution] * (kMostLateChecks + 1));
    for (Limb met = ~failed & positions_below(family.lanes); met != 0; met &= met - 1) {
      ++tally[ranks[__builtin_ctzll(met)]];
    }
  }
}

// The last move acts first. Each level of the recursion writes its places after those that it read.
inline void test_moved_images(const Family& family, int moves, const std::uint16_t* places,
                              std::uint16_t* moved) {
  using Places = std::uint16_t __attribute__((vector_size(kVectorBytes)));
  test_tabled_images(family, places);
  for (int index = 0; index < moves; ++index) {
    const Move move = family.moves[index];
    for (int j = 0; j < family.stride; j += kLanesOf<Places>) {
      const auto place = load<Places>(places + j);
      const Places step = Places((place & move.low) == 0) & move.high;
      const Places changed = move.rotates ? place ^ (place + step) : step;
      store(moved + j, place ^ (changed & load<Places>(family.wraps + j)));
    }
    test_moved_images(family, index, moved, moved + family.stride);
  }
}

inline void test_images(const Family& family) {
  test_moved_images(family, family.move_count, family.places, family.places + family.stride);
}
