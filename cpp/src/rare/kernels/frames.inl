// Frames as real numbers, one to a lane. Sums go in one order at every level, so all agree.

inline void step_frames(const StepOrder& order) {
  constexpr int kPairs = kLanesOf<Draws>;
  constexpr int kStretch = 16;  // as for the simulator's noise; it also keeps the sums accurate
  for (int k = 0; k < kSlices; ++k) {
    const auto part = [&](int word) { return load<Draws>(order.state[word] + (k * kPairs)); };
    Generators random{part(0), part(1), part(2), part(3)};
    for (const int slice : {k, kSlices + k}) {
      slices_of(order.sum)[slice] = slices_of(order.squares)[slice] = Reals{};
    }
    for (int first = 0; first < order.size; first += kStretch) {
      const int count = lesser(kStretch, order.size - first);
      Reals radii[kStretch];
      Direction directions[kStretch];
      for (int j = 0; j < count; ++j) radii[j] = radius_from(random.next()) * order.fresh;
      for (int j = 0; j < count; ++j) directions[j] = direction_from(random.next());
      const auto step = [&](int slice, Reals Direction::* side) {
        const Reals keep = slices_of(order.keep)[slice];
        const Reals drift = slices_of(order.drift)[slice];
        Reals sum{};
        Reals squares{};
        for (int j = first; j < first + count; ++j) {
          const Reals noise = radii[j - first] * directions[j - first].*side * order.roots[j];
          const Reals y = slices_of(order.from + j)[slice] * keep + drift * order.copies[j] + noise;
          slices_of(order.to + j)[slice] = y;
          sum += y;
          squares += y * y * order.inverses[j];
        }
        slices_of(order.sum)[slice] += sum;
        slices_of(order.squares)[slice] += squares;
      };
      step(k, &Direction::x);
      step(kSlices + k, &Direction::y);
    }
  }
}

inline void take_frames(const RealRow* from, LaneMask lanes, int size, RealRow* to) {
  constexpr int kWidth = kLanesOf<Reals>;
  for (int k = 0; k < kRealSlices; ++k) {
    const auto is_taken = (lane_bits<Draws>() & (lanes >> (k * kWidth))) != 0;
    for (int j = 0; j < size; ++j) {
      slices_of(to + j)[k] = is_taken ? slices_of(from + j)[k] : slices_of(to + j)[k];
    }
  }
}

inline void round_frames(const RealRow* frames, const float* certain, int size, LaneRow* llrs) {
  constexpr float kMetric = 28000;  // rounding adds a few dozen to it at most
  Reals scales[kRealSlices] = {};
  for (int j = 0; j < size; ++j) {
#pragma GCC unroll 8
    for (int k = 0; k < kRealSlices; ++k) {
      scales[k] -= lesser<Reals>(slices_of(frames + j)[k], Reals{});
    }
  }
  for (Reals& scale : scales) scale = kMetric / greater(scale, Reals{} + 1e-12F);
  for (int j = 0; j < size; ++j) {
    const auto scaled = [&](int k) { return slices_of(frames + j)[k] * scales[k] + certain[j]; };
#pragma GCC unroll 4
    for (int k = 0; k < kSlices; ++k) {
      as_rows(llrs)[j].slice[k] = rounded_in_turns(scaled(k), scaled(kSlices + k));
    }
  }
}

// A lightest word of a coset has one of two positions at each step to the left, and both at each
// step to the right. So the least sum over such words follows as an LLR does.
inline void descend(const std::uint8_t* marks, int node, int size, RealRow* rows,
                    RealSlice* least) {
  const RealSlice* sums = slices_of(rows + size);
  if (size == 1) {
    for (int k = 0; k < kRealSlices; ++k) least[k] = lesser<Reals>(least[k], sums[k]);
    return;
  }
  const int half = size / 2 * kRealSlices;
  RealSlice* child = slices_of(rows + (size / 2));
  if (marks[2 * node] != 0) {
    for (int j = 0; j < half; ++j) child[j] = lesser<Reals>(sums[j], sums[half + j]);
    descend(marks, 2 * node, size / 2, rows, least);
  }
  if (marks[(2 * node) + 1] != 0) {
    for (int j = 0; j < half; ++j) child[j] = sums[j] + sums[half + j];
    descend(marks, (2 * node) + 1, size / 2, rows, least);
  }
}

inline void least_sums(const RealRow* frames, const float* certain, int size,
                       const std::uint8_t* marks, RealRow* scratch, RealRow* least) {
  for (int j = 0; j < size; ++j) {
    for (int k = 0; k < kRealSlices; ++k) {
      slices_of(scratch + size + j)[k] = slices_of(frames + j)[k] + certain[j];
    }
  }
  for (float& lane : least->lane) lane = kSaturated;
  if (marks[1] != 0) descend(marks, 1, size, scratch, slices_of(least));
}
