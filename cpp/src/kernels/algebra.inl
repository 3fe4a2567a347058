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

inline Word extract_folded(const Word* bits, const Word* mask, int words) {
  Word folded = 0;
  for (int k = 0, filled = 0; k < words; filled += __builtin_popcountll(mask[k++])) {
    const Word piece = extract_bits(bits[k], mask[k]);
    folded ^= (piece << (filled & 63)) | (piece >> (-filled & 63));
  }
  return folded;
}

// Vectors of one word: a block's pivots stay in registers, and nothing depends on a branch. A vector
// without a pivot gets the empty bit, which matches no lane.
inline int eliminate_single_words(Word* vectors, int count, int candidates, Word mask) {
  Words rank{};
  for (int first = 0; first < candidates; first += kLanes) {
    auto block = load<Words>(vectors + first);
    Words pivots[kLanes] = {};
    Words bits[kLanes] = {};
#pragma GCC unroll 8
    for (int lane = 0; lane < kLanes; ++lane) {
      if (first + lane == candidates) break;
      pivots[lane] = Words{} + block[lane];
      bits[lane] = (pivots[lane] & mask) & -(pivots[lane] & mask);
      block = add_where(block, pivots[lane], block, bits[lane]);
      rank += -bits[lane] >> 63;
    }
    store(vectors + first, block);
    for (int later = first + kLanes; later < count; later += kLanes) {
      auto other = load<Words>(vectors + later);
#pragma GCC unroll 8
      for (int lane = 0; lane < kLanes; ++lane) other = add_where(other, pivots[lane], other, bits[lane]);
      store(vectors + later, other);
    }
  }
  return static_cast<int>(rank[0]);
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

template <class Vector>
int screen_by(const Cost* costs, const Word* erased, int size, int budget, const Word* columns, Word target) {
  alignas(kVectorBytes) Word vectors[kMostScreened + kBlockWords];
  int count = 0;
  for (int first = 0; first < size; first += 64, columns += 64) {
    const Sorted sorted = sort_positions<Vector>(costs + first, size, budget);
    if ((sorted.affordable & ~sorted.zero) != 0) return kNotScreened;
    const Word free = sorted.zero & ~*erased++;
    if (count + __builtin_popcountll(free) > kMostScreened) return kNotScreened;
    for (Word rest = free; rest != 0; rest &= rest - 1) vectors[count++] = columns[__builtin_ctzll(rest)];
    for (Word rest = sorted.hard; rest != 0; rest &= rest - 1) target ^= columns[__builtin_ctzll(rest)];
  }
  vectors[count] = target;
  const int rank = eliminate_single_words(vectors, count + 1, count, ~Word{0});
  return vectors[count] == 0 ? count - rank : kNoSolution;
}

inline int screen(const Cost* costs, const Word* erased, int size, int budget, const Word* columns, Word target) {
  return is_narrow(size) ? screen_by<NarrowCosts>(costs, erased, size, budget, columns, target)
                         : screen_by<Costs>(costs, erased, size, budget, columns, target);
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
      const auto bits = load<std::uint32_t>(
          reinterpret_cast<const char*>(rows + (row * stride)) + (4 * (first / 32)));
      block = block + block - Keys((bits & (lane_bits<Keys>() << (first % 32))) != 0);
    }
    store(keys + first, block);
  }
}

inline void weigh(Planes vectors, const Word* offset, const Term* terms, int term_count,
                  Word* sums) {
  for (int first = 0; first < vectors.count; first += kLanes) {
    Words sum{};
    for (const Term* term = terms; term != terms + term_count; ++term) {
      const auto block = load<Words>(vectors.data + (term->word * vectors.stride) + first);
      const Words ones = count_ones((block ^ offset[term->word]) & term->mask);
      sum += multiply_halves(ones, Words{} + term->factor);
    }
    store(sums + first, sum);
  }
}
