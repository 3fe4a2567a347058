// The walk through a node of up to 64 bits. Each function takes the node's first bit in the limb,
// and returns its origin: `unmoved`, or written into `origin`.

// With a million paths, one bit takes milliseconds.
constexpr int kManyPaths = 1024;

inline Limbs where_bit(Limbs bits, int i) { return -((bits >> i) & 1); }

// A path that passes the budget here stays until the next free bit, where its children lose.
template <bool kIsRight, class Llr>
[[gnu::always_inline]] inline void decide_frozen(PathList<Llr>& list, const int* entered,
                                                 Limb flips, int i) {
  const Llr* llrs = list.llrs[1];
  double* metrics = list.metrics;
  Limb* states = list.states;
  for (int p = 0, paths = list.paths; p < paths; p += kLanes) {
    const auto state = load<Limbs>(states + p);
    const DoubleVector agreement =
        signed_by(leaf_llrs<kIsRight>(llrs, entered + p, state, i), state, i);
    store(metrics + p, load<DoubleVector>(metrics + p) - lesser(agreement, DoubleVector{}));
    store(states + p, state ^ (where_bit(state, i) & flips));
  }
}

// u_i is the left or the right bit of a pair, whose node the paths `entered` at those places.
template <bool kIsRight, class Llr>
[[gnu::always_inline]] inline const int* decide(PathList<Llr>& list, const LimbCode& code,
                                                const int* entered, int i, int* origin) {
  const Limb flips = code.flips[i];
  if (((code.free >> i) & 1) == 0) {
    decide_frozen<kIsRight>(list, entered, flips, i);
    return list.unmoved;
  }
  const Llr* llrs = list.llrs[1];
  const double* metrics = list.metrics;
  double* dearer = list.dearer;
  Limb* states = list.states;
  DoubleVector cheapest = DoubleVector{} + kEndless;
  DoubleVector worst{};
  for (int p = 0, paths = list.paths; p < paths; p += kLanes) {
    const auto state = load<Limbs>(states + p);
    const DoubleVector llr = leaf_llrs<kIsRight>(llrs, entered + p, state, i);
    const auto metric = load<DoubleVector>(metrics + p);
    const DoubleVector against = metric + greater(llr, -llr);
    store(dearer + p, against);
    store(states + p, state ^ (Limbs(llr < 0) & flips));
    cheapest = lesser(against, cheapest);
    worst = greater(worst, metric);
  }
  if (is_settled(list, least_lane(cheapest), greatest_lane(worst))) return list.unmoved;
  choose_children(list, least_lane(cheapest), greatest_lane(worst), i, flips, origin);
  return origin;
}

// In a node of free bits alone, a path that follows the signs pays nothing, ends with the signs of
// the node's LLRs as its word, and meets no |LLR| below their least. If that settles the list at
// every bit, this takes those words.
template <int kLevel, class Llr>
bool follows_signs(PathList<Llr>& list, const LimbCode& code, int first) {
  constexpr int kSize = 1 << kLevel;
  const int paths = list.paths;
  DoubleVector worst_lanes{};
  for (int p = 0; p < paths; p += kLanes) {
    worst_lanes = greater(worst_lanes, load<DoubleVector>(list.metrics + p));
  }
  const double worst = greatest_lane(worst_lanes);
  Limb* words = list.next_states;
  const Llr* llrs = list.llrs[kLevel];
  DoubleVector cheapest = DoubleVector{} + kEndless;
  for (int p = 0; p < paths; ++p, llrs += kSize) {
    DoubleVector least = DoubleVector{} + kEndless;
    Limb word = 0;
    for (int j = 0; j < kSize; j += kLanes) {
      const DoubleVector run = load_doubles(llrs + j);
      least = lesser(greater(run, -run), least);
      word |= sign_bits(run) << j;
    }
    cheapest = lesser(least + list.metrics[p], cheapest);
    words[p] = word;
  }
  if (!is_settled(list, least_lane(cheapest), worst)) return false;

  for (int p = 0; p < paths; p += kLanes) {
    auto u = load<Limbs>(words + p);
    for (int step = 1; step < kSize; step *= 2) {
      u ^= (u >> step) & (~Limb{0} / ((Limb{1} << step) + 1));
    }
    auto state = load<Limbs>(list.states + p);
    for (int j = 0; j < kSize; ++j) state ^= where_bit(u, j) & code.flips[first + j];
    store(list.states + p, state);
  }
  return true;
}

template <int kLevel, class Llr>
const int* visit(PathList<Llr>& list, const LimbCode& code, int first, int* origin) {
  if (rarely(list.paths >= kManyPaths)) list.check_interrupt();
  const int* left = nullptr;
  const int* right = nullptr;
  if constexpr (kLevel == 1) {
    left = decide<false>(list, code, list.unmoved, first, list.left_origins[kLevel]);
    right = decide<true>(list, code, left, first + 1, origin);
  } else {
    const bool is_free = (~code.free >> first << (64 - (1 << kLevel))) == 0;
    if (is_free && follows_signs<kLevel>(list, code, first)) return list.unmoved;
    all_to_left<kLevel>(list);
    left = visit<kLevel - 1>(list, code, first, list.left_origins[kLevel]);
    all_to_right<kLevel>(list, left, first);
    right = visit<kLevel - 1>(list, code, first + (1 << (kLevel - 1)), origin);
  }
  if (left == list.unmoved) return right;
  for (int p = 0, paths = list.paths; p < paths; ++p) origin[p] = left[right[p]];
  for (int spare = 0; spare < kSparePaths; ++spare) origin[list.paths + spare] = 0;
  return origin;
}

// The one bit of a code of length 1 is the left one of a pair whose other LLR is certain.
template <class Llr>
const int* visit_lone_bit(PathList<Llr>& list, const LimbCode& code, int first, int* origin) {
  list.llrs[1][1] = kEndless;
  return decide<false>(list, code, list.unmoved, first, origin);
}

template <class Llr>
const int* decode_limb(PathList<Llr>& list, const LimbCode& code, int level, int* origin) {
  constexpr decltype(&visit<1, Llr>) kVisits[] = {visit_lone_bit<Llr>, visit<1, Llr>, visit<2, Llr>,
                                                  visit<3, Llr>,       visit<4, Llr>, visit<5, Llr>,
                                                  visit<6, Llr>};
  return kVisits[level](list, code, 0, origin);
}
