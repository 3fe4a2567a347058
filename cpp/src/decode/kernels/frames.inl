// The LLRs of frames, and their places in the lanes.

// The transform gives two independent numbers, one for each of two neighbouring frames.
inline void draw_llrs(const NoiseOrder& order) {
  constexpr int kPairs = kLanesOf<Draws>;
  constexpr int kStretch = 16;  // short loops keep more positions under way than one long one
  Generators generators[kSlices];
  for (int k = 0; k < kSlices; ++k) {
    const auto part = [&](int word) { return load<Draws>(order.state[word] + (k * kPairs)); };
    generators[k] = {part(0), part(1), part(2), part(3)};
  }
  for (int first = 0; first < order.size; first += kStretch) {
    const int count = lesser(kStretch, order.size - first);
    Reals radii[kSlices][kStretch];
    Direction directions[kSlices][kStretch];
    for (int k = 0; k < kSlices; ++k) {
      Generators random = generators[k];
      for (int j = 0; j < count; ++j) radii[k][j] = radius_from(random.next());
      for (int j = 0; j < count; ++j) directions[k][j] = direction_from(random.next());
      generators[k] = random;
    }
    for (int j = first; j < first + count; ++j) {
      const float mean = order.mean[j];
      const float deviation = order.deviation[j];
      Row& llrs = as_rows(order.llrs)[j];
      float* const unrounded = order.unrounded;
#pragma GCC unroll 4
      for (int k = 0; k < kSlices; ++k) {
        const Reals radius = radii[k][j - first] * deviation;
        const Reals even = mean + radius * directions[k][j - first].x;
        const Reals odd = mean + radius * directions[k][j - first].y;
        llrs.slice[k] = rounded_in_turns(even, odd);
        if (!rarely(unrounded != nullptr)) continue;
        float* out = unrounded + (j * kRowLanes) + (k * kSliceLanes);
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
