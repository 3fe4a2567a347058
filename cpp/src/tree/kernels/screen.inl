// The right child's linear system: for one left word with each syndrome in one lane, and for many
// with each word in one lane.

inline Limb choose(Limb where, const Limb* const masks[2], int k) {
  return (masks[0][k] & ~where) | (masks[1][k] & where);
}

// The bits under `mask`, packed, and the limbs of that summed.
inline Limb extract_folded(const Limb* bits, const Limb* mask, int limbs) {
  Limb folded = 0;
  for (int k = 0, filled = 0; k < limbs; filled += __builtin_popcountll(mask[k++])) {
    const Limb piece = extract_bits(bits[k], mask[k]);
    folded ^= (piece << (filled & 63)) | (piece >> (-filled & 63));
  }
  return folded;
}

inline std::uint32_t narrowed(Limb syndrome) {
  return static_cast<std::uint32_t>(syndrome ^ (syndrome >> 32));
}

template <class Vector, class Lane>
class FreeSystem {
 public:
  // Returns the rank of the free columns, and reduces the target by them.
  int solve(const Siblings& node, const Lane* columns, const Limb* v, Lane target) {
    count_ = 0;
    for (int k = 0; k < node.limbs; ++k, columns += 64) {
      for (Limb rest = choose(v[k], node.free, k); rest != 0; rest &= rest - 1) {
        gathered_[count_++] = columns[__builtin_ctzll(rest)];
      }
      for (Limb rest = v[k] & node.turned[k]; rest != 0; rest &= rest - 1) {
        target ^= columns[__builtin_ctzll(rest)];
      }
    }
    target_ = Vector{} + target;
    Vector seen{};
    for (int first = 0; first < count_; first += kWidth) {
      if (first >= node.checks && Pivot<Vector>::rank(seen) == node.checks) break;
      Vector block = reduced(load<Vector>(gathered_ + first), first);
#pragma GCC unroll 16
      for (int lane = 0; lane < kWidth; ++lane) {
        if (first + lane == count_) break;
        Pivot<Vector>& pivot = pivots_[first + lane];
        pivot = Pivot<Vector>::of(broadcast(block, lane));
        block = pivot.clear(block);
        target_ = pivot.clear(target_);
        pivot.note(seen);
      }
    }
    return Pivot<Vector>::rank(seen);
  }

  [[nodiscard]] bool is_solved() const { return target_[0] == 0; }

  // The positions, among the first 64, whose column differs from the target by free columns only.
  [[nodiscard]] Limb matches(const Lane* columns, int size) const {
    Limb found = 0;
    for (int j = 0; j < lesser(size, 64); j += 2 * kWidth) {
      auto first = load<Vector>(columns + j);
      auto second = load<Vector>(columns + j + kWidth);
      for (int i = 0; i < count_; ++i) {
        first = pivots_[i].clear(first);
        second = pivots_[i].clear(second);
      }
      found |= (nonzero_lanes(first ^ target_) | (nonzero_lanes(second ^ target_) << kWidth)) << j;
    }
    return ~found;
  }

 private:
  static constexpr int kWidth = kLanesOf<Vector>;

  [[nodiscard]] Vector reduced(Vector block, int pivots) const {
    for (int i = 0; i < pivots; ++i) block = pivots_[i].clear(block);
    return block;
  }

  Pivot<Vector> pivots_[kMostScreened];
  Vector target_;
  Lane gathered_[kMostScreened];
  int count_;
};

// The systems of several left words, with syndromes of 32 bits. Their eliminations are the same
// steps on different lanes, where those of one system wait for each other.
class FreeSystems {
 public:
  static constexpr int kWidth = kLanesOf<Keys>;

  void clear() { count_ = longest_ = 0; }
  [[nodiscard]] int count() const { return count_; }

  void add(const Siblings& node, const Limb* v, int free, std::uint32_t target) {
    const std::uint32_t* columns = node.narrow_columns;
    const int lane = new_lane(free);
    auto* next = gathered_;
    for (int k = 0; k < node.limbs; ++k, columns += 64) {
      for (Limb rest = choose(v[k], node.free, k); rest != 0; rest &= rest - 1) {
        (*next++)[lane] = columns[__builtin_ctzll(rest)];
      }
      for (Limb rest = v[k] & node.turned[k]; rest != 0; rest &= rest - 1) {
        target ^= columns[__builtin_ctzll(rest)];
      }
    }
    targets[lane] = target;
    covered_[lane] = 0;
  }

  // For a system of which only the rank is wanted. A free unit column just strikes out its check.
  void add_for_rank(const Siblings& node, const Limb* v, int free) {
    Limb covered = 0;
    for (int k = node.limbs - 1; k >= 0; --k) {
      covered = (covered << __builtin_popcountll(node.unit_positions[k])) |
                extract_bits(choose(v[k], node.free, k), node.unit_positions[k]);
    }
    const int lane = new_lane(free - __builtin_popcountll(covered));
    covered_[lane] = static_cast<std::uint32_t>(covered);
    auto* next = gathered_;
    for (int k = 0; k < node.limbs; ++k) {
      const std::uint32_t* columns = node.systematic_columns + (64 * k);
      for (Limb rest = choose(v[k], node.free, k) & ~node.unit_positions[k]; rest != 0;
           rest &= rest - 1) {
        (*next++)[lane] = columns[__builtin_ctzll(rest)];
      }
    }
  }

  // Finds the ranks, and reduces the targets.
  void solve() {
    auto target = load<Keys>(targets);
    const auto covered = load<Keys>(covered_);
    Keys seen{};
    for (int first = 0; first < longest_; first += kAtOnce) {
      Keys block[kAtOnce];
      for (int j = 0; j < kAtOnce; ++j) block[j] = load<Keys>(gathered_[first + j]) & ~covered;
      for (int i = 0; i < first; ++i) {
        const auto pivot = Pivot<Keys>::of(load<Keys>(gathered_[i]));
        for (Keys& column : block) column = pivot.clear(column);
      }
#pragma GCC unroll 4
      for (int j = 0; j < kAtOnce; ++j) {
        const auto pivot = Pivot<Keys>::of(block[j]);
        for (int later = j + 1; later < kAtOnce; ++later) block[later] = pivot.clear(block[later]);
        store(gathered_[first + j], block[j]);
        target = pivot.clear(target);
        pivot.note(seen);
      }
    }
    store(targets, target);
    store(ranks_, seen);
  }

  [[nodiscard]] int rank(int lane) const {
    return static_cast<int>(ranks_[lane]) + __builtin_popcount(covered_[lane]);
  }

  std::uint32_t targets[kWidth] = {};

 private:
  static constexpr int kAtOnce = 4;
  static_assert(kMostScreened % kAtOnce == 0);

  int new_lane(int columns) {
    for (; longest_ < columns; longest_ += kAtOnce) {
      for (int j = 0; j < kAtOnce; ++j) store(gathered_[longest_ + j], Keys{});
    }
    return count_++;
  }

  alignas(Keys) std::uint32_t gathered_[kMostScreened][kWidth];
  std::uint32_t covered_[kWidth] = {};
  std::uint32_t ranks_[kWidth];
  int count_ = 0;
  int longest_ = 0;
};

// One left word, and what its budget buys.
struct LeftWord {
  const Limb* v;
  Limb target;
  int free;
  int classes;
  bool buys_two;
  Screened* result;

  void join(const Siblings& node, FreeSystems& systems) const {
    if (classes > 0 && node.systematic_columns != nullptr) {
      systems.add_for_rank(node, v, free);
    } else {
      systems.add(node, v, free, narrowed(target));
    }
  }

  void settle(int rank, bool is_solved) const {
    *result = {free - rank, true, buys_two, is_solved, classes, result->counts};
  }

  // Counts the paid positions, among those of limb k, that are solutions by themselves.
  void count(const Siblings& node, int k, Limb matches) const {
    for (int c = 0; c < classes; ++c) {
      const int count = __builtin_popcountll(matches & choose(v[k], node.classes[c].positions, k));
      result->counts[c] = k == 0 ? count : result->counts[c] + count;
    }
  }
};

template <class Vector, class Lane>
void screen_by(const Siblings& node, const Lane* columns, const LeftWord& word) {
  FreeSystem<Vector, Lane> system;
  const int rank = system.solve(node, columns, word.v, static_cast<Lane>(word.target));
  const bool unchecked = rank == node.checks;
  if (word.buys_two && !unchecked) return;
  word.settle(rank, system.is_solved());
  for (int k = 0; k < node.limbs && word.classes > 0; ++k) {
    word.count(node, k, unchecked ? ~Limb{0} : system.matches(columns + (64 * k), node.size));
  }
}

inline void screen_alone(const Siblings& node, const LeftWord& word) {
  node.checks <= 32 ? screen_by<Keys>(node, node.narrow_columns, word)
                    : screen_by<Limbs>(node, node.columns, word);
}

inline void screen_together(const Siblings& node, FreeSystems& systems, const LeftWord* words) {
  systems.solve();
  for (int lane = 0; lane < systems.count(); ++lane) {
    const LeftWord& word = words[lane];
    const int rank = systems.rank(lane);
    const bool is_solved = rank == node.checks || systems.targets[lane] == 0;
    if (word.classes == 0 ? node.checks <= 32 || !is_solved : rank == node.checks) {
      word.settle(rank, is_solved);
      for (int k = 0; k < node.limbs; ++k) word.count(node, k, ~Limb{0});
    } else if (!word.buys_two) {
      screen_alone(node, word);
    }
  }
  systems.clear();
}

inline void screen(const Siblings& node, const LeftWords& left, Screened* results) {
  // Folded syndromes rule little out once the free columns nearly span them.
  constexpr int kMostFreeIfFolded = 28;
  FreeSystems systems;
  LeftWord waiting[FreeSystems::kWidth];
  for (int i = 0; i < left.count; ++i) {
    LeftWord& word = waiting[systems.count()];
    word = {left.words + (i * node.limbs), node.target, 0, 0, false, results + i};
    results[i].is_settled = false;
    for (int k = 0; k < node.limbs; ++k) {
      word.free += __builtin_popcountll(choose(word.v[k], node.free, k));
    }
    const int budget = left.budgets[i];
    while (word.classes < node.class_count && node.classes[word.classes].price <= budget)
      ++word.classes;
    word.buys_two = word.classes > 0 && 2 * node.classes[0].price <= budget;
    if (word.free > node.most_free || (word.buys_two && word.free < node.checks)) continue;
    if (left.frozen != nullptr) {
      word.target ^= extract_folded(left.frozen + (i * node.limbs), node.check_bits, node.limbs);
    }
    if (node.checks <= 32 ? word.classes > 0 && word.free < node.checks
                          : word.classes > 0 || word.free > kMostFreeIfFolded) {
      screen_alone(node, word);
      continue;
    }
    word.join(node, systems);
    if (systems.count() == FreeSystems::kWidth) screen_together(node, systems, waiting);
  }
  if (systems.count() > 0) screen_together(node, systems, waiting);
}
