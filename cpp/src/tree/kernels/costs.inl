// Min-sum updates and the sorting of positions by price. Nodes below one wide vector use narrow
// ones, so that every load finds its data in a single earlier store.

template <class Vector>
Vector magnitude(Vector costs) {
  return costs < 0 ? -costs : costs;
}

template <class Vector>
void left_costs_by(const Cost* parent, int half, Cost* left) {
  for (int j = 0; j < half; j += kLanesOf<Vector>) {
    const auto first = load<Vector>(parent + j);
    const auto second = load<Vector>(parent + half + j);
    const Vector least = lesser(magnitude(first), magnitude(second));
    const Vector opposed = (first ^ second) >> 15;
    store(left + j, (least ^ opposed) - opposed);
  }
}

// Sums saturate at kInfiniteCost. A saturated price stays above the budget: it only ever falls by
// a price that the budget has just paid.
template <class Vector>
Vector saturated_sum(Vector first, Vector second) {
  constexpr Cost kMost = kInfiniteCost;
  const Vector lowest = static_cast<Cost>(-kMost) - lesser(second, Vector{});
  const Vector highest = kMost - greater(second, Vector{});
  return second + lesser(greater(first, lowest), highest);
}

template <class Vector>
void right_costs_by(const Cost* parent, const Limb* v, int half, Cost* right) {
  for (int j = 0; j < half; j += kLanesOf<Vector>) {
    const Vector first = negate_where(load<Vector>(parent + j), v[j >> 6] >> (j & 63));
    store(right + j, saturated_sum(first, load<Vector>(parent + half + j)));
  }
}

inline Limb positions_below(int size) { return size >= 64 ? ~Limb{0} : (Limb{1} << size) - 1; }

// The positions, among the first 64, where `test` gives a negative lane.
template <class Vector, class Test>
Limb positions_where(const Cost* costs, int size, Test test) {
  Limb bits = 0;
#pragma GCC unroll 8
  for (int j = 0; j < 64; j += kLanesOf<Vector>) {
    bits |= sign_bits(Vector(test(load<Vector>(costs + j)))) << j;
    if (j + kLanesOf<Vector> >= size) break;
  }
  return bits & positions_below(size);
}

struct Sorted {
  Limb hard;
  Limb zero;
  Limb affordable;
};

// Sorts the first 64 positions.
template <class Vector>
[[gnu::always_inline]] inline Sorted sort_positions(const Cost* costs, int size, int budget) {
  Limb hard = 0;
  Limb zero = 0;
  Limb dear = 0;
#pragma GCC unroll 8
  for (int j = 0; j < 64; j += kLanesOf<Vector>) {
    const auto block = load<Vector>(costs + j);
    hard |= sign_bits(block) << j;
    zero |= sign_bits(Vector(magnitude(block) - 1)) << j;
    dear |= sign_bits(Vector(static_cast<Cost>(budget) - magnitude(block))) << j;
    if (j + kLanesOf<Vector> >= size) break;
  }
  const Limb present = positions_below(size);
  return {hard & present, zero & present, ~dear & present};
}

template <class Vector>
int price_by(const Cost* costs, const Limb* word, int size, int budget) {
  int price = 0;
  for (int first = 0; first < size; first += 64) {
    const Limb hard = positions_where<Vector>(costs + first, size, [](Vector c) { return c; });
    for (Limb rest = hard ^ *word++; rest != 0; rest &= rest - 1) {
      price += __builtin_abs(costs[first + __builtin_ctzll(rest)]);
      if (price > budget) return price;
    }
  }
  return price;
}

// Adds the class of one price, whose positions start in limb `from`.
template <class Vector>
void add_class(const Cost* costs, int size, int from, Cost price, Survey& survey) {
  const int limbs = (size + 63) / 64;
  Limb* positions = survey.class_positions + (survey.class_count * limbs);
  int count = 0;
  for (int k = 0; k < limbs; ++k) {
    positions[k] =
        k < from ? 0
                 : positions_where<Vector>(
                       costs + (64 * k), size, [=](Vector c) { return magnitude(c) == price; });
    survey.paid[k] |= positions[k];
    count += __builtin_popcountll(positions[k]);
  }
  int place = survey.class_count++;
  for (; place > 0 && survey.classes[place - 1].price > price; --place) {
    survey.classes[place] = survey.classes[place - 1];
  }
  survey.classes[place] = {price, count, positions};
  survey.paid_count += count;
}

template <class Vector>
void survey_by(const Cost* costs, const Limb* erased, int size, int budget, Survey& survey) {
  const int limbs = (size + 63) / 64;
  int free_count = 0;
  Limb any_paid = 0;
  for (int k = 0; k < limbs; ++k) {
    const Sorted sorted = sort_positions<Vector>(costs + (64 * k), size, budget);
    const Limb free = sorted.zero & ~erased[k];
    survey.hard[k] = sorted.hard;
    survey.free[k] = free;
    survey.forbidden[k] = positions_below(size) & ~sorted.affordable;
    survey.paid[k] = 0;
    any_paid |= sorted.affordable & ~sorted.zero;
    free_count += __builtin_popcountll(free);
  }
  survey.free_count = free_count;
  survey.class_count = survey.paid_count = 0;
  for (int k = 0; k < limbs && any_paid != 0; ++k) {
    const Limb open = positions_below(size) & ~(erased[k] | survey.free[k] | survey.forbidden[k]);
    while (const Limb unsorted = open & ~survey.paid[k]) {
      const int price = __builtin_abs(costs[(64 * k) + __builtin_ctzll(unsorted)]);
      add_class<Vector>(costs, size, k, static_cast<Cost>(price), survey);
    }
  }
}

inline bool is_narrow(int size) { return size < kLanesOf<Shorts>; }

inline void left_costs(const Cost* parent, int half, Cost* left) {
  is_narrow(half) ? left_costs_by<NarrowShorts>(parent, half, left)
                  : left_costs_by<Shorts>(parent, half, left);
}

inline void right_costs(const Cost* parent, const Limb* v, int half, Cost* right) {
  is_narrow(half) ? right_costs_by<NarrowShorts>(parent, v, half, right)
                  : right_costs_by<Shorts>(parent, v, half, right);
}

inline int price_of(const Cost* costs, const Limb* word, int size, int budget) {
  return is_narrow(size) ? price_by<NarrowShorts>(costs, word, size, budget)
                         : price_by<Shorts>(costs, word, size, budget);
}

inline void survey(const Cost* costs, const Limb* erased, int size, int budget, Survey& result) {
  is_narrow(size) ? survey_by<NarrowShorts>(costs, erased, size, budget, result)
                  : survey_by<Shorts>(costs, erased, size, budget, result);
}
