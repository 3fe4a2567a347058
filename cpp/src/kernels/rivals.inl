// The list decoder's walk through the tree, for the paths of a RivalList.

inline Row magnitude(const Row& llr) {
  return lanewise([](Slice x) { return greater(x, minus(Slice{}, x)); }, llr);
}

// b + a where `word` has bit j clear, and b - a where it is set.
inline Row right_llr(const Row& a, const Row& b, const Row& word, int j) {
  const Row difference = lanewise([](Slice x, Slice y) { return minus(y, x); }, a, b);
  return where_set(word, 1 << j, difference, plus(a, b));
}

// x = u G, or u = x G, for the words of one node.
inline void transform_words(Row* words, int size) {
  constexpr int kClear[] = {0x5555, 0x3333, 0x0F0F, 0x00FF};
  const int count = (size + kLaneBits - 1) / kLaneBits;
  for (int k = 0; k < count; ++k) {
    for (int level = 0; level < 4 && 1 << level < size; ++level) {
      words[k] = words[k] ^ masked(shifted_down(words[k], 1 << level), kClear[level]);
    }
  }
  for (int step = 1; step < count; step *= 2) {
    for (int k = 0; k < count; ++k) {
      if ((k & step) == 0) words[k] = words[k] ^ words[k + step];
    }
  }
}

template <int kWidth>
class RivalWalk {
 public:
  RivalWalk(const CodeTree& code, const RivalOrder& order)
      : code_(code), list_(order, 1 << code.depth, code.state_words), root_(as_rows(order.llrs)) {
    int at = list_.state_end();
    for (int level = 0; level <= code.depth; ++level) {
      const int outcome = 1 + words_in(1 << level);
      places_[level] = {at + (2 * outcome), {at, at + outcome}};
      at += (2 * outcome) + (level < code.depth ? 1 << level : 0);
    }
    spare_at_ = at;
  }

  RivalVerdicts run() {
    visit(1, code_.depth);
    return list_.verdicts();
  }

 private:
  using List = RivalList<kWidth>;
  using Ancestors = typename List::Ancestors;

  // Where a row keeps one level. A node's outcome is each path's lane on entry, then its word x.
  struct Places {
    int llrs;
    int outcome[2];  // of a left and of a right child
  };

  static int words_in(int size) { return (size + kLaneBits - 1) / kLaneBits; }
  [[nodiscard]] int outcome_of(int node, int level) const {
    return places_[level].outcome[node & 1];
  }
  [[nodiscard]] int first_bit_of(int node, int level) const {
    return (node << level) - (1 << code_.depth);
  }
  [[nodiscard]] const Row* llrs_of(int r, int level) const {
    return level == code_.depth ? root_ : list_.row(r) + places_[level].llrs;
  }

  // Returns whether any path changed lanes. If none did, the outcome has only the word.
  bool visit(int node, int level) {
    const NodeKind kind = code_.kinds[node];
    if (kind == NodeKind::kZero || kind == NodeKind::kFrozen) {
      for (int r = 0; r < list_.rows(); ++r) pay_frozen(r, node, level, kind);
      return false;
    }
    if (kind == NodeKind::kFree) {
      const Row admission = list_.admission();
      const bool has_branch = follow_signs(node, level, admission);
      if (has_branch && level > 0) return split(node, level);
      const int outcome = outcome_of(node, level);
      if (has_branch) list_.branch(admission, outcome);
      for (int r = 0; r < list_.rows(); ++r) {
        if (has_branch) list_.row(r)[outcome + 1] = list_.row(r)[kSignAt];
        enter_word(r, node, level);
      }
      return has_branch;
    }
    return split(node, level);
  }

  void pay_frozen(int r, int node, int level, NodeKind kind) {
    const int size = 1 << level;
    Row* paths = list_.row(r);
    Row* word = paths + outcome_of(node, level) + 1;
    const Row* llrs = llrs_of(r, level);
    for (int k = 0; k < words_in(size); ++k) word[k] = Row{};
    if (kind == NodeKind::kZero) {
      paths[kMetricAt] = after_zeros(paths[kMetricAt], llrs, size);
      return;
    }
    for (int j = 0, i = first_bit_of(node, level); j < size; ++j, ++i) {
      const CheckPlace check = code_.decisive[i];
      if (check.bit == 0) continue;
      const Row sums = paths[kOnesAt + 1 + check.word];
      Row& bits = word[j / kLaneBits];
      bits = bits | where_set(sums, check.bit, filled(1 << (j % kLaneBits)), Row{});
      add_terms(paths, i, sums, check.bit);
    }
    transform_words(word, size);
    Row metric = paths[kMetricAt];
    for (int j = 0; j < size; ++j) {
      metric = after_zero(metric, right_llr(llrs[j], Row{}, word[j / kLaneBits], j % kLaneBits));
    }
    paths[kMetricAt] = metric;
  }

  // Adds u_i to the checks, in the lanes of `word` that have this bit.
  void add_terms(Row* paths, int i, const Row& word, int bit) const {
    const std::int16_t* terms = code_.terms + (i * code_.state_words);
    for (int k = 0; k < code_.state_words; ++k) {
      Row& sums = paths[kOnesAt + 1 + k];
      sums = where_set(word, bit, sums ^ filled(terms[k]), sums);
    }
  }

  // Among information bits alone, a path's best word is that of the signs and costs nothing, and
  // the next costs the least |LLR|. Returns whether any such branch is admitted.
  bool follow_signs(int node, int level, const Row& admission) {
    const int size = 1 << level;
    LaneMask admitted = 0;
    for (int r = 0; r < list_.rows(); ++r) {
      Row* paths = list_.row(r);
      const Row* llrs = llrs_of(r, level);
      Row least = filled(kSaturated);
      for (int k = 0; k < words_in(size); ++k, llrs += kLaneBits) {
        Row signs{};
        for (int j = 0; j < lesser(size, kLaneBits); ++j) {
          least = lesser(least, magnitude(llrs[j]));
          signs = signs | shifted_up(shifted_down(llrs[j], kLaneBits - 1), j);
        }
        paths[outcome_of(node, level) + 1 + k] = paths[kSignAt] = signs;
      }
      paths[kBranchAt] = plus(paths[kMetricAt], least);
      admitted |= at_most(paths[kBranchAt], admission);
    }
    return admitted != 0;
  }

  // Brings the state up to date with the word of a node of information bits.
  void enter_word(int r, int node, int level) {
    const int size = 1 << level;
    Row* paths = list_.row(r);
    const Row* word = paths + outcome_of(node, level) + 1;
    const int first = first_bit_of(node, level);
    if (level == 0) {
      paths[kOnesAt] = paths[kOnesAt] | word[0];
      return add_terms(paths, first, word[0], 1);
    }
    Row* u = paths + spare_at_;
    Row ones{};
    for (int k = 0; k < words_in(size); ++k) ones = ones | (u[k] = word[k]);
    paths[kOnesAt] = paths[kOnesAt] | ones;
    if (code_.state_words == 0 || (nonzero(ones) & list_.live(r)) == 0) return;
    transform_words(u, size);
    for (int j = 0; j < size; ++j)
      add_terms(paths, first + j, u[j / kLaneBits], 1 << (j % kLaneBits));
  }

  bool split(int node, int level) {
    if (list_.is_abandoned()) return false;
    const int half = 1 << (level - 1);
    const Places below = places_[level - 1];
    for (int r = 0; r < list_.rows(); ++r) {
      const Row* llrs = llrs_of(r, level);
      Row* child = list_.row(r) + below.llrs;
      for (int j = 0; j < half; ++j) child[j] = left_llr(llrs[j], llrs[half + j]);
    }
    const bool left_moved = visit(2 * node, level - 1);
    for (int r = 0; r < list_.rows(); ++r) {
      Row* paths = list_.row(r);
      const auto descend = [&](const auto& llrs, int at) {
        for (int k = 0; k < half; k += kLaneBits) {
          const Row word = paths[below.outcome[0] + 1 + (k / kLaneBits)];
          for (int j = k; j < lesser(half, k + kLaneBits); ++j) {
            paths[below.llrs + j] = right_llr(llrs[at + j], llrs[at + half + j], word, j - k);
          }
        }
      };
      if (left_moved && level < code_.depth) {
        descend(Ancestors(list_, r, paths[below.outcome[0]]), places_[level].llrs);
      } else {
        descend(llrs_of(r, level), 0);
      }
    }
    const bool right_moved = visit((2 * node) + 1, level - 1);
    for (int r = 0; r < list_.rows(); ++r) join(r, node, level, left_moved, right_moved);
    return left_moved || right_moved;
  }

  // x = (v + w | w), from the children's words v and w.
  void join(int r, int node, int level, bool left_moved, bool right_moved) {
    const int half = 1 << (level - 1);
    Row* paths = list_.row(r);
    Row* outcome = paths + outcome_of(node, level);
    const int left = places_[level - 1].outcome[0];
    const Row* right = paths + places_[level - 1].outcome[1];
    const auto join_with = [&](const auto& earlier) {
      outcome[0] = left_moved ? earlier[left] : right[0];
      if (half < kLaneBits) {
        outcome[1] = earlier[left + 1] ^ right[1] ^ shifted_up(right[1], half);
        return;
      }
      for (int k = 1; k <= half / kLaneBits; ++k) {
        outcome[k] = earlier[left + k] ^ right[k];
        outcome[k + (half / kLaneBits)] = right[k];
      }
    };
    if (right_moved) return join_with(Ancestors(list_, r, right[0]));
    join_with(paths);
  }

  static constexpr int kMostLevels = 16;

  CodeTree code_;
  List list_;
  const Row* root_;
  Places places_[kMostLevels];
  int spare_at_;
};

template <int kWidth = 2>
RivalVerdicts follow_rivals(const CodeTree& code, const RivalOrder& order) {
  if constexpr (kWidth < kRowLanes) {
    if (order.width > kWidth) return follow_rivals<2 * kWidth>(code, order);
  }
  return RivalWalk<kWidth>(code, order).run();
}
