// Linear algebra over GF(2), one bit vector in each lane.

// Elimination with one vector, held in every lane. It clears itself, and a vector that has no
// leading bit changes nothing.
template <class Vector>
struct Pivot;

template <>
struct Pivot<Limbs> {
  static Pivot of(Limbs vector, Limb mask = ~Limb{0}) {
    return {vector, (vector & mask) & -(vector & mask)};
  }
  [[nodiscard]] Limbs clear(Limbs block) const { return add_where(block, vector, block, lead); }
  // Tallies the pivots that have a leading bit.
  void note(Limbs& seen) const { seen |= lead; }
  static int rank(Limbs seen) { return __builtin_popcountll(seen[0]); }

  Limbs vector;
  Limbs lead;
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

// Vectors of one limb. The pivots of a block stay in registers.
inline int eliminate_single_limbs(Limb* vectors, int count, int candidates, Limb mask) {
  Limbs seen{};
  for (int first = 0; first < candidates; first += kLanes) {
    auto block = load<Limbs>(vectors + first);
    Pivot<Limbs> pivots[kLanes] = {};
#pragma GCC unroll 8
    for (int lane = 0; lane < kLanes; ++lane) {
      if (first + lane == candidates) break;
      pivots[lane] = Pivot<Limbs>::of(broadcast(block, lane), mask);
      block = pivots[lane].clear(block);
      pivots[lane].note(seen);
    }
    store(vectors + first, block);
    for (int later = first + kLanes; later < count; later += kLanes) {
      auto other = load<Limbs>(vectors + later);
#pragma GCC unroll 8
      for (const Pivot<Limbs>& pivot : pivots) other = pivot.clear(other);
      store(vectors + later, other);
    }
  }
  return Pivot<Limbs>::rank(seen);
}

// kLimbs is the number of limbs if it is small enough for registers, otherwise 0.
template <int kLimbs>
void add_pivot(Planes vectors, int index, int lead, Limb lead_bit) {
  const int limbs = kLimbs > 0 ? kLimbs : vectors.limbs;
  const Limbs bit = Limbs{} + lead_bit;
  Limbs held[kLimbs + 1];
  for (int w = 0; w < kLimbs; ++w) held[w] = Limbs{} + vectors.data[(w * vectors.stride) + index];
  // The pivot's own block comes last, since that clears the pivot.
  for (int first = (vectors.count - 1) & -kLanes; first > index - kLanes; first -= kLanes) {
    const auto test = load<Limbs>(vectors.data + (lead * vectors.stride) + first);
    for (int w = 0; w < limbs; ++w) {
      Limb* plane = vectors.data + (w * vectors.stride);
      const Limbs pivot = kLimbs > 0 ? held[w] : Limbs{} + plane[index];
      store(plane + first, add_where(load<Limbs>(plane + first), pivot, test, bit));
    }
  }
}

template <int kLimbs>
int eliminate_by(Planes vectors, int candidates, const Limb* mask, int mask_limbs) {
  int rank = 0;
  for (int index = 0; index < candidates; ++index) {
    for (int w = 0; w < mask_limbs; ++w) {
      if (const Limb leads = vectors.data[(w * vectors.stride) + index] & mask[w]; leads != 0) {
        add_pivot<kLimbs>(vectors, index, w, leads & -leads);
        ++rank;
        break;
      }
    }
  }
  return rank;
}

inline int eliminate(Planes vectors, int candidates, const Limb* mask, int mask_limbs) {
  if (mask_limbs == 0) return 0;
  switch (vectors.limbs) {
    case 1:
      return eliminate_single_limbs(vectors.data, vectors.count, candidates, mask[0]);
    case 2:
      return eliminate_by<2>(vectors, candidates, mask, mask_limbs);
    case 3:
      return eliminate_by<3>(vectors, candidates, mask, mask_limbs);
    case 4:
      return eliminate_by<4>(vectors, candidates, mask, mask_limbs);
    default:
      return eliminate_by<0>(vectors, candidates, mask, mask_limbs);
  }
}

inline int cut_rows(Planes rows, const Limb* paid, const Limb* target, Limb* cut) {
  int written = 0;
  for (int first = 0; first < rows.count; first += kLanes) {
    Limbs support{};
    Limbs overlap{};
    for (int w = 0; w < rows.limbs; ++w) {
      const auto block = load<Limbs>(rows.data + (w * rows.stride) + first);
      support |= block & paid[w];
      overlap ^= block & target[w];
    }
    const Limbs product = count_ones(overlap) & 1;
    const Limb present = positions_below(rows.count - first);
    const Limb kept = nonzero_lanes(support) & present;
    const Limb odd = nonzero_lanes(product) & present;
    if ((odd & ~kept) != 0) return -1;
    for (Limb rest = kept; rest != 0; rest &= rest - 1) {
      const int lane = __builtin_ctzll(rest);
      for (int w = 0; w < rows.limbs; ++w) {
        *cut++ = rows.data[(w * rows.stride) + first + lane] & paid[w];
      }
      *cut++ = (odd >> lane) & 1;
      ++written;
    }
  }
  return written;
}

inline void column_keys(const Limb* rows, int count, int stride, int size, std::uint32_t* keys) {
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

inline Limb weigh(Planes vectors, const Limb* offset, const Term* terms, int term_count, Limb limit,
                  Limb* sums) {
  Limb below = 0;
  for (int first = 0; first < vectors.count; first += kLanes) {
    Limbs sum{};
    for (const Term* term = terms; term != terms + term_count; ++term) {
      const auto block = load<Limbs>(vectors.data + (term->limb * vectors.stride) + first);
      const Limbs ones = count_ones((block ^ offset[term->limb]) & term->mask);
      sum += multiply_halves(ones, Limbs{} + term->factor);
    }
    store(sums + first, sum);
    below |= nonzero_lanes((sum - limit) >> 63) << first;
  }
  return below & positions_below(vectors.count);
}
