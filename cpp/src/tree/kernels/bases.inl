// A node's generator, made systematic on chosen positions, and the light sums of its rows.

inline void gather_rows(const Limb* rows, int stride, const Piece* pieces, int piece_count,
                        Planes gathered) {
  for (const Piece* piece = pieces; piece != pieces + piece_count; ++piece) {
    Limb* plane = gathered.data + ((piece->place >> 6) * gathered.stride);
    const Limb* row = rows + piece->limb;
    const Limb mask = piece->mask;
    const int shift = piece->place & 63;
    if (shift + __builtin_popcountll(mask) <= 64) {
      for (int i = 0; i < gathered.count; ++i)
        plane[i] |= extract_bits(row[i * stride], mask) << shift;
      continue;
    }
    for (int i = 0; i < gathered.count; ++i) {
      const Limb bits = extract_bits(row[i * stride], mask);
      plane[i] |= bits << shift;
      plane[gathered.stride + i] |= bits >> (64 - shift);
    }
  }
}

// kLimbs is the number of limbs, or 0 for any up to kMostBasisLimbs.
template <int kLimbs>
void make_systematic_by(Planes rows, const Limb* preferred, int* leads) {
  const int limbs = kLimbs > 0 ? kLimbs : rows.limbs;
  for (int index = 0; index + 1 < rows.count; ++index) {
    Limb pivot[kLimbs > 0 ? kLimbs : kMostBasisLimbs];
    int lead = -1;
    int other = -1;
    for (int w = limbs - 1; w >= 0; --w) {
      pivot[w] = rows.data[(w * rows.stride) + index];
      const Limb wanted = pivot[w] & preferred[w];
      lead = wanted != 0 ? (64 * w) + __builtin_ctzll(wanted) : lead;
      other = pivot[w] != 0 ? (64 * w) + __builtin_ctzll(pivot[w]) : other;
    }
    leads[index] = lead = lead >= 0 ? lead : other;
    if (lead < 0) continue;
    const Limbs bit = Limbs{} + (Limb{1} << (lead & 63));
    const Limb* tested = rows.data + (kLimbs == 1 ? 0 : (lead >> 6) * rows.stride);
    for (int first = 0; first < rows.count; first += kLanes) {
      const auto test = load<Limbs>(tested + first);
      for (int w = 0; w < limbs; ++w) {
        Limb* block = rows.data + (w * rows.stride) + first;
        store(block, add_where(load<Limbs>(block), Limbs{} + pivot[w], test, bit));
      }
    }
    for (int w = 0; w < limbs; ++w) rows.data[(w * rows.stride) + index] = pivot[w];
  }
}

inline void make_systematic(Planes rows, const Limb* preferred, int* leads) {
  if (rows.limbs > 2) {
    make_systematic_by<0>(rows, preferred, leads);
  } else {
    (rows.limbs == 1 ? make_systematic_by<1> : make_systematic_by<2>)(rows, preferred, leads);
  }
}

template <int kLimbs>
class LightSums {
 public:
  explicit LightSums(const Basis& basis) : basis_(basis) {}

  void find() {
    Word target;
    for (int w = 0; w < limbs(); ++w) target.limbs[w] = row(basis_.rows.count - 1, w);
    confirm(target);
    if (basis_.pairs != nullptr) list_pairs();
    extend(target, 0, basis_.threshold, basis_.budget);
  }

 private:
  struct Word {
    Limb limbs[kLimbs > 0 ? kLimbs : kMostBasisLimbs];
  };

  [[nodiscard]] int limbs() const { return kLimbs > 0 ? kLimbs : basis_.rows.limbs; }
  [[nodiscard]] Limb row(int i, int w) const {
    return basis_.rows.data[(w * basis_.rows.stride) + i];
  }

  [[nodiscard]] Word plus(const Word& word, int i) const {
    Word sum;
    for (int w = 0; w < limbs(); ++w) sum.limbs[w] = word.limbs[w] ^ row(i, w);
    return sum;
  }

  [[gnu::noinline]] void confirm(Word word) const {
    int price = 0;
    for (const Term* term = basis_.terms; term != basis_.terms + basis_.term_count; ++term) {
      price += __builtin_popcountll(word.limbs[term->limb] & term->mask) *
               static_cast<int>(term->factor);
    }
    if (price <= basis_.budget) basis_.found(basis_.finder, word.limbs, price);
  }

  // Every other position costs no less than the cheapest, and this row no less than it is charged.
  void try_last(const Word& word, int from, int threshold, int budget) const {
    const int end = basis_.ends[threshold];
    if (from >= end) return;
    int most = basis_.most_ones[greater(budget - basis_.charges[from], 0)] + 1;
    for (int w = 0; w < limbs(); ++w) most += __builtin_popcountll(word.limbs[w] & basis_.leads[w]);
    for (int i = from; i < end; ++i) {
      int ones = 0;
      for (int w = 0; w < limbs(); ++w) ones += __builtin_popcountll(word.limbs[w] ^ row(i, w));
      if (rarely(ones <= most)) confirm(plus(word, i));
    }
  }

  // No more ones than the word has outside the leads.
  [[nodiscard]] Limb folded(const Word& word) const {
    Limb sum = 0;
    for (int w = 0; w < limbs(); ++w) sum ^= word.limbs[w] & ~basis_.leads[w];
    return sum;
  }

  // The pairs among the last n rows come first, so that they are one long run.
  void list_pairs() {
    const int count = basis_.rows.count - 1;
    Limb* singles = basis_.pairs + whole_pairs(count) + kLanes;
    for (int i = 0; i < count; ++i) singles[i] = folded(plus(Word{}, i));
    Limb* next = basis_.pairs;
    for (int i = count - 2; i >= 0; --i) {
      for (int j = i + 1; j < count; ++j) *next++ = singles[i] ^ singles[j];
    }
  }
  static int whole_pairs(int rows) { return rows * (rows - 1) / 2; }

  void try_last_two(const Word& word, int from, int budget) const {
    const int count = basis_.rows.count - 1;
    const int end = whole_pairs(count - from);
    const int most = basis_.most_ones[greater(budget - (2 * basis_.charges[from]), 0)];
    const Limb offset = folded(word);
    for (int first = 0; first < end; first += kLanes) {
      const Limbs ones = count_ones(load<Limbs>(basis_.pairs + first) ^ offset);
      if (!rarely(any_negative(Keys(ones - (most + 1))))) continue;
      for (int index = first; index < lesser(first + kLanes, end); ++index) {
        if (__builtin_popcountll(basis_.pairs[index] ^ offset) > most) continue;
        int later = 1;
        while (whole_pairs(later + 1) <= index) ++later;
        const int i = count - 1 - later;
        confirm(plus(plus(word, i), i + 1 + index - whole_pairs(later)));
      }
    }
  }

  void extend(const Word& word, int from, int threshold, int budget) const {
    try_last(word, from, threshold, budget);
    const int* charges = basis_.charges;
    const int count = basis_.rows.count - 1;
    if (basis_.pairs != nullptr && from + 1 < count && 2 * charges[count - 1] <= threshold &&
        3 * charges[from] > threshold) {
      try_last_two(word, from, budget);
      return;
    }
    for (int i = from; i + 1 < count && charges[i] + charges[i + 1] <= threshold; ++i) {
      const int rest = threshold - charges[i];
      const int left = budget - basis_.prices[i];
      if (left <= 0) continue;
      if (i + 2 < count && charges[i + 1] + charges[i + 2] <= rest) {
        extend(plus(word, i), i + 1, rest, left);
      } else {
        try_last(plus(word, i), i + 1, rest, left);
      }
    }
  }

  const Basis& basis_;
};

inline void light_sums(const Basis& basis) {
  if (basis.rows.limbs > 2) {
    LightSums<0>(basis).find();
  } else {
    basis.rows.limbs == 1 ? LightSums<1>(basis).find() : LightSums<2>(basis).find();
  }
}
