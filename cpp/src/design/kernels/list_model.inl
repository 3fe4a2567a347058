// How many paths are expected to lead the sent one, which is zero, if the frozen bits are random.

constexpr float kMostOdds = 0x1p50F;
constexpr float kTiny = 0x1p-60F;  // keeps clear of the slow subnormal numbers

inline Reals up_to(Reals x, float most) { return lesser(x, Reals{} + most); }
inline Reals within(Reals x, float least, float most) {
  return greater(up_to(x, most), Reals{} + least);
}

// 2^x, to three digits.
inline Reals power_of_two(Reals x) {
  const Reals shifted = within(x, -50, 50) + 127.0F;
  const Integers whole = __builtin_convertvector(shifted, Integers);
  const Reals rest = shifted - __builtin_convertvector(whole, Reals);
  return Reals(whole << 23) * (1.0F + rest * (0.6951F + rest * (0.2268F + rest * 0.0781F)));
}

// From the odds of the positions of x to those of the bits of u, in place.
inline void polarize_odds(RealSlice* odds, int slices) {
  const int half = slices / 2;
  for (int j = 0; j < half; ++j) {
    const Reals a = odds[j];
    const Reals b = odds[half + j];
    const Reals both = a * b;
    odds[j] = (a + b) / (both + 1.0F);
    odds[half + j] = within(both, 1 / kMostOdds, kMostOdds);
  }
  if (half == kRealSlices) return;
  polarize_odds(odds, half);
  polarize_odds(odds + half, half);
}

inline void bit_odds(const RealRow* frames, float scale, const float* certain, int size,
                     RealRow* odds) {
  for (int j = 0; j < size; ++j) {
    for (int k = 0; k < kRealSlices; ++k) {
      slices_of(odds + j)[k] = power_of_two(slices_of(frames + j)[k] * -scale - certain[j]);
    }
  }
  if (size > 1) polarize_odds(slices_of(odds), size * kRealSlices);
}

// Each path, the sent one too, adds a rival at a free bit as far as the odds favour it.
inline Reals after_free(Reals rivals, Reals odds) {
  return rivals + (rivals + 1.0F) * up_to(odds, 1);
}
// A random dynamic frozen bit stops half of the rivals, and bad odds hold the sent path back.
inline Reals after_frozen(Reals rivals, Reals odds) {
  return up_to(rivals * (odds * 0.5F + 0.5F) + kTiny, kMostOdds);
}
// The number of paths at most doubles from one free bit to the next.
inline Reals doubled(Reals listed) { return up_to(listed + listed + 1.0F, kMostOdds); }

// A smooth step from 0 to 1, where `ratio` passes 1. It has no tail below 0.6, since at low error
// rates such frames are so many more that they would outweigh the lost ones.
inline Reals loss_at(Reals ratio) {
  Reals power = within(ratio, 0x1p-8F, 0x1p8F);
  for (int times = 0; times < 3; ++times) power *= power;
  return greater(power - 0x1p-6F, Reals{}) / (power + 1.0F);
}

// The rivals of kRowLanes frames: now, after the last free bit, and at their peak.
struct Rivals {
  Reals now[kRealSlices]{};
  Reals listed[kRealSlices]{};
  Reals peak[kRealSlices]{};

  [[gnu::always_inline]] void pass(BitRole role, const RealSlice* odds) {
    if (role == BitRole::kFrozen) {
      for (int k = 0; k < kRealSlices; ++k) now[k] = after_frozen(now[k], odds[k]);
    } else if (role == BitRole::kFree) {
      for (int k = 0; k < kRealSlices; ++k) {
        now[k] = listed[k] = lesser(after_free(now[k], odds[k]), doubled(listed[k]));
        peak[k] = greater(peak[k], now[k]);
      }
    }
  }
};

inline void rival_peaks(const BitRole* roles, const RealRow* odds, int size, float threshold,
                        float last_factor, RealRow* peaks, RealRow* losses) {
  Rivals rivals;
  for (int i = 0; i < size; ++i) rivals.pass(roles[i], slices_of(odds + i));
  for (int k = 0; k < kRealSlices; ++k) {
    const Reals peak = greater(rivals.peak[k], rivals.now[k] * last_factor);
    slices_of(peaks)[k] = peak;
    slices_of(losses)[k] = loss_at(peak / threshold);
  }
}

// The peak of the later bits, and its slopes in the two counts of rivals before them.
struct LaterPeak {
  Reals value{}, by_now{}, by_listed{};

  // Steps back over a bit. Returns the peak from that bit on if it had the other role.
  [[gnu::always_inline]] Reals flip(BitRole role, Reals odds, Reals now, Reals listed) {
    const Reals grown = after_free(now, odds);
    const Reals as_free = lesser(grown, doubled(listed));
    const Reals gain =
        by_now * (as_free - after_frozen(now, odds)) + by_listed * (as_free - listed);
    if (role == BitRole::kFrozen) {
      by_now = after_frozen(by_now, odds);
      return greater(value + gain, as_free);
    }
    const Reals flipped = value - gain;
    const Reals slope = as_free < value ? up_to(by_now + by_listed, kMostOdds) : Reals{} + 1.0F;
    value = greater(value, as_free);
    by_now = as_free < grown ? Reals{} : slope * (up_to(odds, 1) + 1.0F);
    by_listed = as_free < grown ? slope + slope : Reals{};
    return flipped;
  }
};

inline void add_flipped_losses(const FlipOrder& order) {
  Rivals rivals;
  for (int i = 0; i < order.size; ++i) {
    for (int k = 0; k < kRealSlices; ++k) {
      RealRow* before = order.scratch + (3 * i);
      slices_of(before)[k] = rivals.now[k];
      slices_of(before + 1)[k] = rivals.listed[k];
      slices_of(before + 2)[k] = rivals.peak[k];
    }
    rivals.pass(order.roles[i], slices_of(order.odds + i));
  }
  const float scale = 1 / order.threshold;
  LaterPeak later[kRealSlices];
  for (int k = 0; k < kRealSlices; ++k) {
    later[k].value = rivals.now[k] * order.last_factor;
    later[k].by_now += order.last_factor;
  }
  for (int i = order.size - 1; i >= 0; --i) {
    if (order.roles[i] == BitRole::kFixed) continue;
    const RealRow* before = order.scratch + (3 * i);
    for (int k = 0; k < kRealSlices; ++k) {
      const Reals rest = later[k].flip(order.roles[i], slices_of(order.odds + i)[k],
                                       slices_of(before)[k], slices_of(before + 1)[k]);
      const auto peak = greater<Reals>(rest, slices_of(before + 2)[k]);
      slices_of(order.losses + i)[k] += slices_of(order.weight)[k] * loss_at(peak * scale);
    }
  }
}
