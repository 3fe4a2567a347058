// What the paths of one row compute at one node, whatever else is on the list.

// Min-sum's sign(a) sign(b) min(|a|, |b|).
inline Row left_llr(const Row& a, const Row& b) {
  return lanewise(
      [](Slice x, Slice y) { return greater(lesser(x, y), minus(Slice{}, greater(x, y))); }, a, b);
}

// Given the left child's decision, which is bit j of `word`.
inline Row right_llr(const Row& a, const Row& b, const Row& word, int j) {
  return plus_or_minus(b, a, word, j);
}

inline Row magnitude(const Row& llr) {
  return lanewise([](Slice x) { return greater(x, minus(Slice{}, x)); }, llr);
}

// The metric after deciding 0, which pays for a negative LLR, or after deciding 1.
inline Row after_zero(const Row& metric, const Row& llr) {
  return lanewise([](Slice m, Slice x) { return minus(m, lesser(x, Slice{})); }, metric, llr);
}
inline Row after_one(const Row& metric, const Row& llr) {
  return plus(metric, greater(llr, Row{}));
}

inline Row after_zeros(Row metric, const Row* llrs, int size) {
  for (int j = 0; j < size; ++j) metric = after_zero(metric, llrs[j]);
  return metric;
}

constexpr int words_in(int size) { return (size + kLaneBits - 1) / kLaneBits; }

// x = u G, or u = x G, for up to kLaneBits bits.
[[gnu::always_inline]] inline Row transformed(Row word, int size) {
  constexpr int kClear[] = {0x5555, 0x3333, 0x0F0F, 0x00FF};
#pragma GCC unroll 4
  for (int level = 0; level < 4; ++level) {
    if (1 << level < size) word = word ^ masked(shifted_down(word, 1 << level), kClear[level]);
  }
  return word;
}

// The running sums of the checks, for the paths of one row.
struct CheckSums {
  const CodeTree& code;
  Row* sums;

  // u_i is 1 in the lanes of `word` that have this bit.
  void add(int i, const Row word, int bit) const {
    const int count = code.state_words;
    const std::int16_t* terms = code.terms + (i * count);
    for (int k = 0; k < count; ++k) {
      sums[k] = where_set(word, bit, sums[k] ^ filled(terms[k]), sums[k]);
    }
  }

  // Decides the dynamic frozen bits of a small node. Returns its word x, with other bits of u zero.
  [[nodiscard]] Row frozen_word(int first, int size) const {
    Row u{};
    for (int j = 0; j < size; ++j) {
      const CheckPlace check = code.decisive[first + j];
      if (check.bit == 0) continue;
      const Row sum = sums[check.word];
      u = where_set(sum, check.bit, u | filled(1 << j), u);
      add(first + j, sum, check.bit);
    }
    return transformed(u, size);
  }

  // For a node of information bits. Word k of u is the transform of the sum of the words of x whose
  // numbers have all the bits of k.
  void add_word(int first, const Row* x, int size) const {
    for (int k = 0; k < words_in(size); ++k) {
      Row sum{};
      for (int other = k; other < words_in(size); other = (other + 1) | k) sum = sum ^ x[other];
      const Row u = transformed(sum, size);
      for (int j = 0; j < lesser(size, kLaneBits); ++j) add(first + (k * kLaneBits) + j, u, 1 << j);
    }
  }
};

// A node has 2^level bits. The lowest levels, where most nodes are, are known when compiling.
constexpr int kSmallLevels = 5;
template <int kLevel>
using SmallLevel = std::integral_constant<int, kLevel>;

template <int kLevel = kSmallLevels - 1, class Use>
[[gnu::always_inline]] inline auto with_level(int level, Use use) {
  if constexpr (kLevel == kSmallLevels - 1) {
    if (level > kLevel) return use(level);
  }
  if constexpr (kLevel > 0) {
    if (level < kLevel) return with_level<kLevel - 1>(level, use);
  }
  return use(SmallLevel<kLevel>{});
}

template <class Use>
[[gnu::always_inline]] inline auto with_level_below(int level, Use use) {
  return level > kSmallLevels ? use(level - 1) : use(SmallLevel<kSmallLevels - 1>{});
}

template <int kLevel, class Use>
[[gnu::always_inline]] inline auto with_level_below(SmallLevel<kLevel> /*level*/, Use use) {
  if constexpr (kLevel > 0) {
    return use(SmallLevel<kLevel - 1>{});
  } else {
    return decltype(use(SmallLevel<0>{})){};  // a single bit is never split
  }
}
