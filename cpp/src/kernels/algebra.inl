// Linear algebra over GF(2), one bit vector in each lane.

inline void extract(const Word* bits, const Word* mask, int words, Word* packed) {
  int filled = 0;
  for (int k = 0; k < words; ++k) {
    if (const Word piece = extract_bits(bits[k], mask[k]); piece != 0) {
      packed[filled >> 6] |= piece << (filled & 63);
      const Word carried = piece >> 1 >> (63 - (filled & 63));
      if (carried != 0) packed[(filled >> 6) + 1] |= carried;
    }
    filled += __builtin_popcountll(mask[k]);
  }
}

// Elimination with one vector, held in every lane. It clears itself, and a vector that has no
// leading bit changes nothing.
template <class Vector>
struct Pivot;

template <>
struct Pivot<Words> {
  static Pivot of(Words vector, Word mask = ~Word{0}) {
    return {vector, (vector & mask) & -(vector & mask)};
  }
  [[nodiscard]] Words clear(Words block) const { return add_where(block, vector, block, lead); }
  // Tallies the pivots that have a leading bit.
  void note(Words& seen) const { seen |= lead; }
  static int rank(Words seen) { return __builtin_popcountll(seen[0]); }

  Words vector;
  Words lead;
};

// Adding the vector makes a number smaller exactly if it has the vector's highest bit.
template <>
struct Pivot<Keys> {
  static Pivot of(Keys vector) { return {vector}; }
  [[nodiscard]] Keys clear(Keys block) const { return lesser(block, block ^ vector); }
  void note(Keys& seen) const { seen += lesser(vector, Keys{} + 1); }
  static int rank(Keys seen) { return static_cast<int>(seen[0]); }

  Keys vector;
};

// Vectors of one word. The pivots of a block stay in registers.
inline int eliminate_single_words(Word* vectors, int count, int candidates, Word mask) {
  Words seen{};
  for (int first = 0; first < candidates; first += kLanes) {
    auto block = load<Words>(vectors + first);
    Pivot<Words> pivots[kLanes] = {};
#pragma GCC unroll 8
    for (int lane = 0; lane < kLanes; ++lane) {
      if (first + lane == candidates) break;
      pivots[lane] = Pivot<Words>::of(broadcast(block, lane), mask);
      block = pivots[lane].clear(block);
      pivots[lane].note(seen);
    }
    store(vectors + first, block);
    for (int later = first + kLanes; later < count; later += kLanes) {
      auto other = load<Words>(vectors + later);
#pragma GCC unroll 8
      for (const Pivot<Words>& pivot : pivots) other = pivot.clear(other);
      store(vectors + later, other);
    }
  }
  return Pivot<Words>::rank(seen);
}

// kWords is the number of words if it is small enough for registers, otherwise 0.
template <int kWords>
void add_pivot(Planes vectors, int index, int lead, Word lead_bit) {
  const int words = kWords > 0 ? kWords : vectors.words;
  const Words bit = Words{} + lead_bit;
  Words held[kWords + 1];
  for (int w = 0; w < kWords; ++w) held[w] = Words{} + vectors.data[(w * vectors.stride) + index];
  // The pivot's own block comes last, since that clears the pivot.
  for (int first = (vectors.count - 1) & -kLanes; first > index - kLanes; first -= kLanes) {
    const auto test = load<Words>(vectors.data + (lead * vectors.stride) + first);
    for (int w = 0; w < words; ++w) {
      Word* plane = vectors.data + (w * vectors.stride);
      const Words pivot = kWords > 0 ? held[w] : Words{} + plane[index];
      store(plane + first, add_where(load<Words>(plane + first), pivot, test, bit));
    }
  }
}

template <int kWords>
int eliminate_by(Planes vectors, int candidates, const Word* mask, int mask_words) {
  int rank = 0;
  for (int index = 0; index < candidates; ++index) {
    for (int w = 0; w < mask_words; ++w) {
      if (const Word leads = vectors.data[(w * vectors.stride) + index] & mask[w]; leads != 0) {
        add_pivot<kWords>(vectors, index, w, leads & -leads);
        ++rank;
        break;
      }
    }
  }
  return rank;
}

inline int eliminate(Planes vectors, int candidates, const Word* mask, int mask_words) {
  if (mask_words == 0) return 0;
  switch (vectors.words) {
    case 1:
      return eliminate_single_words(vectors.data, vectors.count, candidates, mask[0]);
    case 2:
      return eliminate_by<2>(vectors, candidates, mask, mask_words);
    case 3:
      return eliminate_by<3>(vectors, candidates, mask, mask_words);
    case 4:
      return eliminate_by<4>(vectors, candidates, mask, mask_words);
    default:
      return eliminate_by<0>(vectors, candidates, mask, mask_words);
  }
}

inline int cut_rows(Planes rows, const Word* paid, const Word* target, Word* cut) {
  int written = 0;
  for (int first = 0; first < rows.count; first += kLanes) {
    Words support{};
    Words overlap{};
    for (int w = 0; w < rows.words; ++w) {
      const auto block = load<Words>(rows.data + (w * rows.stride) + first);
      support |= block & paid[w];
      overlap ^= block & target[w];
    }
    const Words product = count_ones(overlap) & 1;
    const Word present = positions_below(rows.count - first);
    const Word kept = nonzero_lanes(support) & present;
    const Word odd = nonzero_lanes(product) & present;
    if ((odd & ~kept) != 0) return -1;
    for (Word rest = kept; rest != 0; rest &= rest - 1) {
      const int lane = __builtin_ctzll(rest);
      for (int w = 0; w < rows.words; ++w) {
        *cut++ = rows.data[(w * rows.stride) + first + lane] & paid[w];
      }
      *cut++ = (odd >> lane) & 1;
      ++written;
    }
  }
  return written;
}

inline void column_keys(const Word* rows, int count, int stride, int size, std::uint32_t* keys) {
  for (int first = 0; first < size; first += kLanesOf<Keys>) {
    Keys block{};
    for (int row = count - 1; row >= 0; --row) {
      const auto bits = load<std::uint32_t>(reinterpret_cast<const char*>(rows + (row * stride)) +
                                            (4 * (first / 32)));
      block = block + block - Keys((bits & (lane_bits<Keys>() << (first % 32))) != 0);
    }
    store(keys + first, block);
  }
}

inline std::int64_t count_pairs(const std::uint32_t* first, int first_count,
                                const std::uint32_t* second, int second_count,
                                std::uint32_t target) {
  constexpr int kWidth = kLanesOf<Keys>;
  const bool same = first == second;
  Keys lanes{};
  for (int lane = 0; lane < kWidth; ++lane) lanes[lane] = lane;
  Keys twice{};
  for (int start = 0; start < second_count; start += kWidth) {
    const Keys wanted = load<Keys>(second + start) ^ target;
    const auto matches_among = [&](int begin, int end) {
      Keys matches{};
#pragma GCC unroll 4
      for (int i = begin; i < end; ++i) matches = wanted == first[i] ? matches + 1 : matches;
      return matches;
    };
    // Within one list, a pair in this block is seen from both sides, and others from one.
    Keys found = 2 * matches_among(0, same ? start : first_count);
    if (same) found += matches_among(start, lesser(start + kWidth, first_count));
    twice += lanes < static_cast<std::uint32_t>(second_count - start) ? found : Keys{};
  }
  std::int64_t sum = same && target == 0 ? -first_count : 0;
  for (int lane = 0; lane < kWidth; ++lane) sum += twice[lane];
  return sum / 2;
}

inline Word weigh(Planes vectors, const Word* offset, const Term* terms, int term_count, Word limit,
                  Word* sums) {
  Word below = 0;
  for (int first = 0; first < vectors.count; first += kLanes) {
    Words sum{};
    for (const Term* term = terms; term != terms + term_count; ++term) {
      const auto block = load<Words>(vectors.data + (term->word * vectors.stride) + first);
      const Words ones = count_ones((block ^ offset[term->word]) & term->mask);
      sum += multiply_halves(ones, Words{} + term->factor);
    }
    store(sums + first, sum);
    below |= nonzero_lanes((sum - limit) >> 63) << first;
  }
  return below & positions_below(vectors.count);
}
