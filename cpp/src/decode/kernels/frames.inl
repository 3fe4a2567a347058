// The LLRs of frames, and their places in the lanes.

// The nearest integer is in the low 16 bits, since a float near 2^23 has no fraction. It is
// limited as an integer, which takes one instruction a side: positive floats are ordered as their
// bits are, and the bits of a negative one are below them all.
inline Draws rounded(Reals x) {
  const auto zero = Integers(Reals{} + 0x1.8p23F);
  return Draws(greater(lesser(Integers(x + 0x1.8p23F), zero + kSaturated), zero - kSaturated));
}

// The transform gives two independent numbers, one for each of two neighbouring frames.
inline void draw_llrs(const NoiseOrder& order) {
  constexpr int kPairs = kLanesOf<Draws>;
  constexpr int kStretch = 16;  // short loops keep more positions under way than one long one
  for (int k = 0; k < kSlices; ++k) {
    const auto part = [&](int word) { return load<Draws>(order.state[word] + (k * kPairs)); };
    Generators random{part(0), part(1), part(2), part(3)};
    for (int first = 0; first < order.size; first += kStretch) {
      const int count = lesser(kStretch, order.size - first);
      Reals radii[kStretch];
      for (int j = 0; j < count; ++j) radii[j] = radius_from(random.next());
      for (int j = first; j < first + count; ++j) {
        const Reals radius = radii[j - first] * order.deviation[j];
        const Direction direction = direction_from(random.next());
        const Reals even = order.mean[j] + radius * direction.x;
        const Reals odd = order.mean[j] + radius * direction.y;
        as_rows(order.llrs)[j].slice[k] = Slice((rounded(even) & 0xFFFF) | (rounded(odd) << 16));
        if (!rarely(order.unrounded != nullptr)) continue;
        float* out = order.unrounded + (j * kRowLanes) + (k * kSliceLanes);
        for (int pair = 0; pair < kPairs; ++pair) {
          out[2 * pair] = even[pair];
          out[(2 * pair) + 1] = odd[pair];
        }
      }
    }
  }
}

inline void move_lanes(const LaneRow* from, const LaneRow& origin, LaneMask lanes, int size,
                       LaneRow* to) {
  const Shuffle<kRowLanes> shuffle(*as_rows(&origin));
  for (int j = 0; j < size; ++j) {
    as_rows(to)[j] = chosen(lanes, shuffle(as_rows(from)[j]), as_rows(to)[j]);
  }
}
