// The list decoder's walk through the tree, for the paths of a RivalList.

template <int kWidth, bool kSpreads = false>
class RivalWalk {
 public:
  RivalWalk(const CodeTree& code, const RivalOrder& order)
      : list_(order, 1 << code.depth, code.state_words),
        code_(code),
        root_(as_rows(order.llrs)),
        winners_(order.winners),
        frames_(order.frames) {}

  RivalVerdicts run() {
    with_level(code_.depth, [&](auto level) { return visit(1, level); });
    RivalVerdicts verdicts = list_.verdicts();
    if (winners_ != nullptr) write_winners(verdicts);
    return verdicts;
  }

 private:
  using Ancestors = typename RivalList<kWidth, kSpreads>::Ancestors;

  // Each level keeps the outcomes of a left and of a right child, and the LLRs of the one under
  // way. An outcome is each path's lane on entering the node, and then its word x.
  static constexpr int level_at(int level) {
    return kListRows + (4 * level) + (1 << level) + (2 * words_in(1 << level));
  }
  static constexpr int outcome_at(int level, int side) {
    return level_at(level) + (side * (1 + words_in(1 << level)));
  }
  static constexpr int llrs_at(int level) { return outcome_at(level, 2); }

  [[nodiscard]] int first_bit_of(int node, int level) const {
    return (node << level) - (1 << code_.depth);
  }
  [[nodiscard]] const Row* llrs_of(const Row* paths, int node, int level) const {
    return node == 1 ? root_ : paths + llrs_at(level);
  }
  [[nodiscard]] CheckSums sums_of(Row* paths) const { return {code_, paths - code_.state_words}; }

  // A walk that ends with a rival has not stopped early, so the root has every path's word.
  [[gnu::noinline]] void write_winners(RivalVerdicts& verdicts) const {
    constexpr int kPerLimb = 64 / kLaneBits;
    const int words = words_in(1 << code_.depth);
    const int limbs = (words + kPerLimb - 1) / kPerLimb;
    list_.each_winner(frames_ & ~verdicts.right, [&](int first, const Row* paths, int lane,
                                                     bool passes) {
      const auto* word = reinterpret_cast<const LaneRow*>(paths + outcome_at(code_.depth, 1) + 1);
      Limb* x = winners_ + (first * limbs);
      for (int k = 0; k < limbs; ++k) x[k] = 0;
      for (int k = 0; k < words; ++k) {
        x[k / kPerLimb] |= Limb{static_cast<std::uint16_t>(word[k].lane[lane])}
                           << (k % kPerLimb * kLaneBits);
      }
      (passes ? verdicts.beaten : verdicts.failing) |= LaneMask{1} << first;
    });
  }

  // Returns whether any path changed lanes. If none did, the outcome has only the word.
  template <class Level>
  bool visit(int node, Level level) {
    const NodeKind kind = code_.kinds[node];
    const int size = 1 << level;
    const int outcome = outcome_at(level, node & 1);
    if (size > kLaneBits) {
      is_over_ = list_.is_settled(first_bit_of(node, level));
      if (is_over_) return false;
    }
    if (kind.free_bits == 0 && !kind.is_dynamic) {
      list_.each_row([&](int /*r*/, Row* paths) {
        paths[kMetricAt] = after_zeros(paths[kMetricAt], llrs_of(paths, node, level), size);
        for (int k = 1; k <= words_in(size); ++k) paths[outcome + k] = Row{};
      });
      return false;
    }
    if (size <= kLaneBits && kind.is_repetition) return repeat(node, level, kind);
    if (kind.free_bits == size && follow_signs(node, level)) return false;
    return with_level_below(level, [&](auto below) -> bool { return split(node, level, below); });
  }

  // No bit but the last is free. That one adds the word of all ones, so a path has two children.
  template <class Level>
  bool repeat(int node, Level level, NodeKind kind) {
    const int size = 1 << level;
    const int first = first_bit_of(node, level);
    const int outcome = outcome_at(level, node & 1);
    const Row ones = filled(static_cast<int>((1U << lesser(size, kLaneBits)) - 1));
    list_.each_row([&](int /*r*/, Row* paths) {
      const Row* llrs = llrs_of(paths, node, level);
      const Row word = kind.is_dynamic ? sums_of(paths).frozen_word(first, size) : Row{};
      Row with_zero = paths[kMetricAt];
      Row with_one = with_zero;
      for (int j = 0; j < size; ++j) {
        const Row llr = kind.is_dynamic ? right_llr(llrs[j], Row{}, word, j) : llrs[j];
        with_zero = after_zero(with_zero, llr);
        with_one = after_one(with_one, llr);
      }
      if (kind.free_bits == 0) with_one = filled(kSaturated);
      paths[kMetricAt] = lesser(with_zero, with_one);
      paths[kBranchAt] = greater(with_zero, with_one);
      paths[kWordAt] = where_above(with_zero, with_one, word ^ ones, word);
    });
    const bool has_moved = kind.free_bits != 0 && list_.branch(ones, outcome);
    list_.each_row([&](int /*r*/, Row* paths) {
      const Row word = paths[outcome + 1] = paths[kWordAt];
      if (kind.free_bits == 0) return;
      paths[kOnesAt] = paths[kOnesAt] | word;
      sums_of(paths).add(first + size - 1, word, 1 << (size - 1));
    });
    return has_moved;
  }

  // Among information bits alone, a path's best word is that of the signs and costs nothing, and
  // the next costs the least |LLR|. Decides the node, unless the list would take such a branch.
  template <class Level>
  bool follow_signs(int node, Level level) {
    const int size = 1 << level;
    const int outcome = outcome_at(level, node & 1);
    list_.each_row([&](int /*r*/, Row* paths) {
      const Row* llrs = llrs_of(paths, node, level);
      Row least = filled(kSaturated);
      for (int j = 0; j < size; ++j) least = lesser(least, magnitude(llrs[j]));
      paths[kBranchAt] = plus(paths[kMetricAt], least);
    });
    if (list_.would_branch()) return false;
    list_.each_row([&](int r, Row* paths) {
      const Row* llrs = llrs_of(paths, node, level);
      Row ones{};
      for (int k = 1; k <= words_in(size); ++k, llrs += kLaneBits) {
        Row signs{};
        for (int j = 0; j < lesser(size, kLaneBits); ++j) {
          signs = where_above(Row{}, llrs[j], signs | filled(1 << j), signs);
        }
        paths[outcome + k] = signs;
        ones = ones | signs;
      }
      if ((nonzero(ones) & list_.live(r)) == 0) return;
      paths[kOnesAt] = paths[kOnesAt] | ones;
      sums_of(paths).add_word(first_bit_of(node, level), paths + outcome + 1, size);
    });
    return true;
  }

  template <class Level, class Below>
  bool split(int node, Level level, Below below) {
    const int half = 1 << below;
    const int left = outcome_at(below, 0);
    list_.each_row([&](int /*r*/, Row* paths) {
      const Row* llrs = llrs_of(paths, node, level);
      Row* child = paths + llrs_at(below);
      for (int j = 0; j < half; ++j) child[j] = left_llr(llrs[j], llrs[half + j]);
    });
    const bool left_moved = visit(2 * node, below);
    if (half > kLaneBits && is_over_) return false;
    list_.each_row([&](int r, Row* paths) {
      const auto descend = [&](const auto llrs, int at) {
        Row* child = paths + llrs_at(below);
        for (int k = 0; k < words_in(half); ++k, child += kLaneBits, at += kLaneBits) {
          const Row word = paths[left + 1 + k];
          for (int j = 0; j < lesser(half, kLaneBits); ++j) {
            child[j] = right_llr(llrs[at + j], llrs[at + half + j], word, j);
          }
        }
      };
      if (left_moved && node > 1) return descend(Ancestors(list_, r, paths[left]), llrs_at(level));
      descend(llrs_of(paths, node, level), 0);
    });
    const bool right_moved = visit((2 * node) + 1, below);
    if (half > kLaneBits && is_over_) return false;

    // x = (v + w | w), from the children's words v and w.
    list_.each_row([&](int r, Row* paths) {
      Row* outcome = paths + outcome_at(level, node & 1);
      const Row* right = paths + outcome_at(below, 1);
      const auto join = [&](const auto& earlier) {
        outcome[0] = left_moved ? earlier[left] : right[0];
        if (half < kLaneBits) {
          outcome[1] = earlier[left + 1] ^ right[1] ^ shifted_up(right[1], half);
        }
        for (int k = 1; k <= half / kLaneBits; ++k) {
          outcome[k] = earlier[left + k] ^ right[k];
          outcome[k + (half / kLaneBits)] = right[k];
        }
      };
      if (right_moved) return join(Ancestors(list_, r, right[0]));
      join(paths);
    });
    return left_moved || right_moved;
  }

  RivalList<kWidth, kSpreads> list_;
  CodeTree code_;
  const Row* root_;
  Limb* winners_;
  LaneMask frames_;
  bool is_over_ = false;
};

template <int kWidth = 2>
RivalVerdicts follow_rivals(const CodeTree& code, const RivalOrder& order) {
  if (order.width == kWidth) return RivalWalk<kWidth>(code, order).run();
  if constexpr (kWidth < kRowLanes) {
    return follow_rivals<2 * kWidth>(code, order);
  } else {
    return RivalWalk<kRowLanes, true>(code, order).run();
  }
}
