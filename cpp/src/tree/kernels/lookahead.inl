// Looking ahead: the marginal costs of the nodes to come, and one linear system for them all.

// The marginal of a bit whose cost is `usual`, or else `other` after paying `price`.
inline Shorts marginal(Shorts usual, Shorts other, Shorts price) {
  const Shorts sign = usual >> 15;
  const Shorts direct = magnitude(usual);
  const Shorts then = greater((other ^ sign) - sign, Shorts{});
  const Shorts least = direct - greater(greater(direct - price, Shorts{}) - then, Shorts{});
  return (least ^ sign) - sign;
}

inline void right_marginals(const Cost* parent, const Limb* erased, int half, Cost* word,
                            Cost* right) {
  const Shorts infinite = Shorts{} + static_cast<Cost>(kInfiniteCost);
  for (int j = 0; j < half; j += kLanesOf<Shorts>) {
    const auto left = load<Shorts>(word + j);
    const Shorts sign = left >> 15;
    const auto signed_as_left = [&](Shorts costs) { return (costs ^ sign) - sign; };
    const Shorts first = signed_as_left(load<Shorts>(parent + j));
    const auto second = load<Shorts>(parent + half + j);
    const auto is_erased = negate_where(infinite, erased[j >> 6] >> (j & 63)) < 0;
    const Shorts usual = is_erased ? infinite : saturated_sum(first, second);
    const Shorts other = is_erased ? infinite : saturated_sum(-first, second);
    const Shorts own = marginal(usual, other, magnitude(left));
    store(right + j, own);
    store(word + half + j, own);
    store(word + j, marginal(signed_as_left(usual), -signed_as_left(other), magnitude(left)));
  }
}

inline void join_marginals(const Limb* v, int half, Cost* word) {
  for (int j = 0; j < half; j += kLanesOf<Shorts>) {
    const auto right = load<Shorts>(word + j);
    store(word + half + j, right);
    store(word + j, negate_where(right, v[j >> 6] >> (j & 63)));
  }
}

constexpr int kLimbsAhead = kMostAhead / 64;
constexpr int kSpareChecks = 5;  // beyond the unknowns: then 1 word in 32 gets through in vain

// Syndromes in the lanes of a vector. As with Pivot<Keys>, the lesser of a column and its sum with
// a pivot lacks the pivot's highest bit.
struct NarrowLanes {
  using Vector = Keys;
  using Lane = std::uint32_t;
  static constexpr Lane kZero = 0;
  static const Lane* columns(const Ahead& ahead) { return ahead.narrow_columns; }
  static Lane cut(Limb syndrome) { return static_cast<Lane>(syndrome); }
  static Vector clear(Vector column, Vector pivot) { return lesser(column, column ^ pivot); }
};

// Few processors compare 64-bit integers as quickly as doubles. So a column, though not a pivot, is
// held as the fraction of a double between 1 and 2.
struct WideLanes {
  using Vector = Limbs;
  using Lane = Limb;
  static constexpr Lane kZero = Limb{0x3FF} << kWideChecks;
  static const Lane* columns(const Ahead& ahead) { return ahead.wide_columns; }
  static Lane cut(Limb syndrome) { return syndrome & positions_below(kWideChecks); }
  static Vector clear(Vector column, Vector pivot) {
    using Doubles = double __attribute__((vector_size(kVectorBytes)));
    return Vector(lesser(Doubles(column), Doubles(column ^ pivot)));
  }
};

// The positions ahead, after one listed word.
struct Outlook {
  Limb hard[kLimbsAhead];
  Limb loose[kLimbsAhead];  // the unknowns
  Limb dear[kLimbsAhead];   // those of a fibre or two may be unknowns too
  int loose_count = 0;
  int dear_fibres = 0;
};

// Finds two keys that sum to a target. A bit for each hash spares most of them the search.
class KeyPairs {
 public:
  static constexpr int kMostKeys = 2048;

  explicit KeyPairs(std::uint32_t target) : target_(target) {}

  // True if it makes a pair with an earlier one.
  bool add(std::uint32_t key) {
    const std::uint32_t wanted = key ^ target_;
    if (rarely(((seen_[hash(wanted) >> 6] >> (hash(wanted) & 63)) & 1) != 0)) {
      int found = 0;
      for (int i = 0; i < count; ++i) found += keys_[i] == wanted ? 1 : 0;
      if (found > 0) return true;
    }
    seen_[hash(key) >> 6] |= Limb{1} << (hash(key) & 63);
    keys_[count++] = key;
    return false;
  }

  int count = 0;

 private:
  static constexpr int kHashBits = 15;
  static std::uint32_t hash(std::uint32_t key) { return (key * 0x9E3779B1U) >> (32 - kHashBits); }

  std::uint32_t target_;
  Limb seen_[(1 << kHashBits) / 64] = {};
  std::uint32_t keys_[kMostKeys];
};

// The systems of several listed words, one in each lane.
template <class Lanes>
class AheadSystems {
 public:
  using Vector = typename Lanes::Vector;
  using Lane = typename Lanes::Lane;

  // The `shared` syndromes are further columns of every system.
  AheadSystems(const Ahead& ahead, const Limb* shared, int shared_count, Effort& effort)
      : ahead_(ahead), shared_(shared), shared_count_(shared_count), effort_(effort) {}

  // The verdict is written by the next solve().
  [[gnu::always_inline]] void add(const Outlook& outlook, Limb syndrome, std::uint8_t& ruled_out) {
    const int unknowns = shared_count_ + outlook.loose_count;
    for (; longest_ < unknowns; longest_ += kAtOnce) {
      for (int j = 0; j < kAtOnce; ++j) store(columns_[longest_ + j], Vector{});
    }
    const int lane = count_++;
    auto* next = columns_;
    for (int i = 0; i < shared_count_; ++i) (*next++)[lane] = Lanes::cut(shared_[i]);
    Lane target = Lanes::cut(syndrome);
    const Lane* table = Lanes::columns(ahead_);
    for (int k = 0, limbs = (ahead_.size + 63) / 64; k < limbs; ++k, table += 64) {
      for (Limb rest = outlook.loose[k]; rest != 0; rest &= rest - 1) {
        (*next++)[lane] = table[__builtin_ctzll(rest)];
      }
      for (Limb rest = outlook.hard[k]; rest != 0; rest &= rest - 1) {
        target ^= table[__builtin_ctzll(rest)];
      }
      waiting_[lane].dear[k] = outlook.dear[k];
    }
    targets_[lane] = target;
    waiting_[lane].ruled_out = &ruled_out;
    waiting_[lane].pivots = unknowns;
    waiting_[lane].dear_fibres = outlook.dear_fibres;
    effort_.work += 8 + unknowns;
    if (count_ == kWidth) solve();
  }

  void solve() {
    Vector target = load<Vector>(targets_) | Lanes::kZero;
    for (int first = 0; first < longest_; first += kAtOnce) {
      Vector block[kAtOnce];
      for (int j = 0; j < kAtOnce; ++j) block[j] = load<Vector>(columns_[first + j]) | Lanes::kZero;
      for (int i = 0; i < first; ++i) {
        for (Vector& column : block) column = Lanes::clear(column, load<Vector>(columns_[i]));
      }
#pragma GCC unroll 8
      for (int j = 0; j < kAtOnce; ++j) {
        const Vector pivot = block[j] ^ Lanes::kZero;
        for (int k = j + 1; k < kAtOnce; ++k) block[k] = Lanes::clear(block[k], pivot);
        store(columns_[first + j], pivot);
        target = Lanes::clear(target, pivot);
      }
    }
    store(targets_, target);
    effort_.work += longest_ * longest_ / 8;
    for (int lane = 0; lane < count_; ++lane) {
      const std::int64_t before = effort_.work;
      if (targets_[lane] == Lanes::kZero) continue;
      if (waiting_[lane].dear_fibres == 1 &&
          has_match(lane, [](const auto*, int) { return false; }))
        continue;
      if (waiting_[lane].dear_fibres == 2 && has_pair(lane)) continue;
      *waiting_[lane].ruled_out = 1;
      effort_.matching += effort_.work - before;
    }
    count_ = longest_ = 0;
  }

 private:
  static constexpr int kWidth = kLanesOf<Vector>;
  static constexpr int kAtOnce = 4;
  static constexpr int kSide = kWidth > 4 ? 2 : 4;  // vectors that are matched side by side
  static_assert(kWideChecks % kAtOnce == 0);

  struct Waiting {
    std::uint8_t* ruled_out;
    int pivots;
    int dear_fibres;
    Limb dear[kLimbsAhead];
  };

  // The columns from position j on that `bits` marks, cleared by the lane's pivots.
  [[gnu::always_inline]] void reduce_columns(int lane, int j, Lane bits, Vector* block) const {
    for (int s = 0; s < kSide; ++s) {
      const auto is_dear = Vector((bits & (lane_bits<Vector>() << (s * kWidth))) != 0);
      block[s] = (load<Vector>(Lanes::columns(ahead_) + j + (s * kWidth)) & is_dear) | Lanes::kZero;
    }
    for (int i = 0; i < waiting_[lane].pivots; ++i) {
      for (int s = 0; s < kSide; ++s)
        block[s] = Lanes::clear(block[s], Vector{} + columns_[i][lane]);
    }
  }

  // Whether the dear positions of some one fibre can make up the target. Each lane takes a fibre.
  // So it is too if also(pivots, count) says so, given the reduced columns of a run of fibres.
  template <class Also>
  bool has_match(int lane, Also also) {
    const Waiting& word = waiting_[lane];
    for (int first = 0; first < ahead_.fibres; first += kSide * kWidth) {
      Vector pivots[kMostInFibre][kSide];
      Vector targets[kSide];
      for (Vector& target : targets) target = Vector{} + targets_[lane];
      int count = 0;
      for (int j = first; j < ahead_.size; j += ahead_.fibres) {
        const auto bits = static_cast<Lane>(word.dear[j >> 6] >> (j & 63));
        if ((bits & positions_below(kSide * kWidth)) == 0) continue;
        Vector block[kSide];
        reduce_columns(lane, j, bits, block);
        for (int i = 0; i < count; ++i) {
          for (int s = 0; s < kSide; ++s) block[s] = Lanes::clear(block[s], pivots[i][s]);
        }
        for (int s = 0; s < kSide; ++s) {
          pivots[count][s] = block[s] ^ Lanes::kZero;
          targets[s] = Lanes::clear(targets[s], pivots[count][s]);
        }
        ++count;
      }
      effort_.work += 2 + (count * kSide * (4 + word.pivots) / 4);
      Vector met{};
      for (const Vector& target : targets) met |= Vector(target == Lanes::kZero);
      if (any_negative(Keys(met)) || also(pivots, count)) return true;
    }
    return false;
  }

  // The same for two fibres, of up to three positions each.
  [[gnu::noinline]] bool has_pair(int lane) {
    KeyPairs pairs(static_cast<std::uint32_t>(targets_[lane]));
    const bool found = has_match(lane, [&](const Vector(*pivots)[kSide], int count) {
      Vector sums[kSide] = {};
      for (int step = 1; step < 1 << count; ++step) {
        for (int s = 0; s < kSide; ++s) sums[s] ^= pivots[__builtin_ctz(step)][s];
        Lane keys[kSide * kWidth];
        Limb nonzero = 0;
        for (int s = 0; s < kSide; ++s) {
          store(keys + (s * kWidth), sums[s]);
          nonzero |= nonzero_lanes(sums[s]) << (s * kWidth);
        }
        for (; nonzero != 0; nonzero &= nonzero - 1) {
          if (pairs.add(static_cast<std::uint32_t>(keys[__builtin_ctzll(nonzero)]))) return true;
        }
      }
      return false;
    });
    effort_.work += 40 + (2 * pairs.count);
    return found;
  }

  const Ahead& ahead_;
  const Limb* shared_;
  int shared_count_;
  Effort& effort_;
  alignas(Vector) Lane columns_[kWideChecks][kWidth];  // the pivots, once solved
  Lane targets_[kWidth] = {};
  Waiting waiting_[kWidth];
  int count_ = 0;
  int longest_ = 0;
};

// The positions ahead, for a 0 in the listed word and for a 1. Those are loose whose price is so
// low that the budget might buy them in more than `dear_fibres` fibres.
class Outlooks {
 public:
  // The listed word may have either value at the `open` positions.
  Outlooks(const Ahead& ahead, const Entries& entries, const Limb* open, int dear_fibres)
      : ahead_(ahead), entries_(entries), open_(open), dear_fibres_(dear_fibres) {}

  // Returns about how many checks it takes to rule the entry out; or, if that is clearly more than
  // there are, leaves the outlook unwritten.
  [[gnu::always_inline]] int choose(const Limb* entry, Outlook& outlook, Effort& effort) {
    const int limbs = (ahead_.size + 63) / 64;
    if (const auto budget = static_cast<int>(entry[entries_.width]); budget != budget_) {
      sort(budget);
      effort.work += 4 + (10 * limbs);
    }
    if (always_loose_ >= lesser(ahead_.checks, kWideChecks)) return always_loose_;
    effort.work += 3 + limbs;
    int loose = 0;
    int dear = 0;
    for (int k = 0; k < limbs; ++k) {
      const Limb v = entry[k & (entries_.word_limbs - 1)] * entries_.repeat;
      outlook.loose[k] = (sides_[0].loose[k] & ~v) | (sides_[1].loose[k] & v);
      outlook.dear[k] = (sides_[0].dear[k] & ~v) | (sides_[1].dear[k] & v);
      outlook.hard[k] = (sides_[0].hard[k] & ~v) | (sides_[1].hard[k] & v);
      loose += __builtin_popcountll(outlook.loose[k]);
      dear += __builtin_popcountll(outlook.dear[k]);
    }
    // With checks to spare, a few more unknowns are quicker than matching.
    if (dear > 0 && entries_.nullity + loose + dear + kSpareChecks <= lesser(ahead_.checks, 32)) {
      for (int k = 0; k < limbs; ++k) outlook.loose[k] |= outlook.dear[k];
      loose += dear;
      dear = 0;
    }
    outlook.loose_count = loose;
    outlook.dear_fibres = dear > 0 ? dear_fibres_ : 0;
    return loose + (dear_fibres_ * (31 - __builtin_clz((2 * dear) + 1)));
  }

 private:
  void sort(int budget) {
    budget_ = budget;
    always_loose_ = 0;
    const int cheap = budget / (dear_fibres_ + 1);
    for (int k = 0; 64 * k < ahead_.size; ++k) {
      const int size = ahead_.size - (64 * k);
      Limb loose[2];
      Limb bought[2];
      Limb hard[2];
      for (int bit = 0; bit < 2; ++bit) {
        const Cost* costs = ahead_.marginals[bit] + (64 * k);
        const auto within = [&](int most) {
          return positions_where<Shorts>(
              costs, size, [=](Shorts c) { return magnitude(c) - static_cast<Cost>(most + 1); });
        };
        loose[bit] = within(cheap);
        bought[bit] = budget == 0 ? 0 : within(budget);
        hard[bit] = positions_where<Shorts>(costs, size, [](Shorts c) { return c; });
      }
      const Limb open = open_[k & (entries_.word_limbs - 1)] * entries_.repeat;
      for (int bit = 0; bit < 2; ++bit) {
        Outlook& side = sides_[bit];
        side.loose[k] = loose[bit] | (open & (loose[1 - bit] | (hard[0] ^ hard[1])));
        side.dear[k] = (bought[bit] | (open & bought[1 - bit])) & ~side.loose[k];
        side.hard[k] = hard[bit] & ~side.loose[k];
      }
      always_loose_ += __builtin_popcountll(sides_[0].loose[k] & sides_[1].loose[k]);
    }
  }

  const Ahead& ahead_;
  const Entries& entries_;
  const Limb* open_;
  int dear_fibres_;
  int budget_ = -1;
  int always_loose_ = 0;
  Outlook sides_[2];
};

inline Limb syndrome_of(const Ahead& ahead, const Limb* state) {
  Limb syndrome = 0;
  for (int k = ahead.state_begin; k < ahead.state_end; ++k) {
    syndrome = stirred(syndrome ^ (state[k] & ahead.state_checks[k]));
  }
  return stirred(stirred(syndrome));
}

inline Effort look_ahead(const Ahead& ahead, const Entries& entries, std::uint8_t* ruled_out) {
  // A listed node is no longer than the next one.
  Limb open[kLimbsAhead];
  for (int k = 0; k < entries.word_limbs; ++k) open[k] = 0;
  Limb shared[kMostNullityAhead];
  int shared_count = 0;
  for (int i = 0; i < entries.nullity; ++i) {
    const Limb* vector = entries.kernel + (i * entries.width);
    for (int k = 0; k < entries.word_limbs; ++k) open[k] |= vector[k];
    const Limb syndrome = syndrome_of(ahead, vector + entries.word_limbs);
    if (syndrome != 0) shared[shared_count++] = syndrome;
  }

  const int checks = lesser(ahead.checks, kWideChecks);
  const int in_fibre = ahead.size / ahead.fibres;
  const bool may_pair =
      in_fibre <= 3 && ((1 << in_fibre) - 1) * ahead.fibres <= KeyPairs::kMostKeys;
  Effort effort{};
  AheadSystems<NarrowLanes> narrow(ahead, shared, shared_count, effort);
  AheadSystems<WideLanes> wide(ahead, shared, shared_count, effort);
  Outlooks for_one(ahead, entries, open, 1);
  Outlooks for_two(ahead, entries, open, 2);
  Outlook outlook;
  const Limb* entry = entries.data;
  for (int i = 0; i < entries.count; ++i, entry += entries.width + 1) {
    ruled_out[i] = 0;
    int needed = shared_count + for_one.choose(entry, outlook, effort);
    if (needed >= checks && may_pair && entry[entries.width] > 1) {
      needed = shared_count + for_two.choose(entry, outlook, effort);
    }
    if (needed >= checks) continue;
    const Limb syndrome = syndrome_of(ahead, entry + entries.word_limbs);
    if (needed + kSpareChecks <= 32) {
      narrow.add(outlook, syndrome, ruled_out[i]);
    } else {
      wide.add(outlook, syndrome, ruled_out[i]);
    }
  }
  narrow.solve();
  wide.solve();
  return effort;
}
