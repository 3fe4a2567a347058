// Min-sum steps from a node's LLRs to its children's. A vector holds a run of one path's LLRs, or
// at the leaves one LLR of each of several paths.

template <class Llr, int kWidth>
struct RunOf {
  typedef Llr Type __attribute__((vector_size(kWidth * sizeof(Llr))));  // NOLINT(modernize-*)
};
template <class Llr, int kWidth>
using Run = typename RunOf<Llr, kWidth>::Type;

// Runs end at 4 LLRs, which keeps the table of signs small.
template <class Llr>
constexpr int kLongestRun = sizeof(Llr) == sizeof(double) ? kLanes : 4;
template <class Llr>
constexpr int run_within(int size) {
  return size < kLongestRun<Llr> ? size : kLongestRun<Llr>;
}

// Row b has -1 at the ones of b.
template <class Llr>
struct SignTable {
  alignas(32) Llr row[16][4]{};
  constexpr SignTable() {
    for (int k = 0; k < 64; ++k) row[k / 4][k % 4] = 1 - (2 * (((k / 4) >> (k % 4)) & 1));
  }
};
template <class Llr>
constexpr SignTable<Llr> kSigns;

// If both made the same comparison, GCC would blend where it has an instruction for the minimum.
template <class Vector>
Vector min_sum(Vector a, Vector b) {
  return greater(lesser(a, b), -greater(b, a));
}

template <int kWidth, class Llr>
[[gnu::always_inline]] inline void left_runs(const Llr* llrs, int half, Llr* child) {
  using Vector = Run<Llr, kWidth>;
  for (int j = 0; j < half; j += kWidth) {
    store(child + j, min_sum(load<Vector>(llrs + j), load<Vector>(llrs + half + j)));
  }
}

template <int kSize, class Llr>
[[gnu::always_inline]] inline void right_runs(const Llr* llrs, Limb word, int half, Llr* child) {
  constexpr int kWidth = run_within<Llr>(kSize);
  using Vector = Run<Llr, kWidth>;
  for (int j = 0; j < kSize; j += kWidth) {
    const auto signs = load<Vector>(kSigns<Llr>.row[(word >> j) & 15]);
    store(child + j, load<Vector>(llrs + half + j) + (load<Vector>(llrs + j) * signs));
  }
}

template <class Llr>
void to_left(const Llr* llrs, int half, Llr* child) {
  left_runs<kLongestRun<Llr>>(llrs, half, child);
}

template <class Llr>
void to_right(const Llr* llrs, const Limb* left_word, int half, Llr* child) {
  for (int j = 0; j < half; j += 64) right_runs<64>(llrs + j, left_word[j / 64], half, child + j);
}

// Lane k takes llrs[2 * origin[k]].
template <class Llr>
DoubleVector first_of_pairs(const Llr* llrs, const int* origin) {
  Run<Llr, kLanes> firsts{};
  for (int lane = 0; lane < kLanes; ++lane) firsts[lane] = llrs[2L * origin[lane]];
  return __builtin_convertvector(firsts, DoubleVector);
}

// Negates the lanes whose state has bit i set.
inline DoubleVector signed_by(DoubleVector llrs, Limbs states, int i) {
  return DoubleVector(Limbs(llrs) ^ (states >> i << 63));
}

template <class Llr>
DoubleVector load_doubles(const Llr* llrs) {
  return __builtin_convertvector(load<Run<Llr, kLanes>>(llrs), DoubleVector);
}

// The LLRs of u_i for the paths from p on, from the node of two bits that they entered at `origin`.
// A sum of two floats that was rounded to a double first still rounds to the same float.
template <bool kIsRight, class Llr>
[[gnu::always_inline]] inline DoubleVector leaf_llrs(const Llr* llrs, const int* origin,
                                                     Limbs states, int i) {
  const DoubleVector a = first_of_pairs(llrs, origin);
  const DoubleVector b = first_of_pairs(llrs + 1, origin);
  if constexpr (!kIsRight) return min_sum(a, b);
  const auto sum = __builtin_convertvector(b + signed_by(a, states, i - 1), Run<Llr, kLanes>);
  return __builtin_convertvector(sum, DoubleVector);
}

template <int kLevel, class Llr>
[[gnu::always_inline]] inline void all_to_left(const PathList<Llr>& list) {
  constexpr long kHalf = 1 << (kLevel - 1);
  const Llr* in = list.llrs[kLevel];
  Llr* out = list.llrs[kLevel - 1];
  for (long p = 0, paths = list.paths; p < paths; ++p) {
    left_runs<run_within<Llr>(kHalf)>(in + (2 * kHalf * p), kHalf, out + (kHalf * p));
  }
}

// The left child began at bit `first` of the states.
template <int kLevel, class Llr>
[[gnu::always_inline]] inline void all_to_right(const PathList<Llr>& list, const int* origin,
                                                int first) {
  constexpr long kHalf = 1 << (kLevel - 1);
  const Llr* in = list.llrs[kLevel];
  Llr* out = list.llrs[kLevel - 1];
  const Limb* states = list.states;
  for (long p = 0, paths = list.paths; p < paths; ++p) {
    right_runs<kHalf>(in + (2 * kHalf * origin[p]), states[p] >> first, kHalf, out + (kHalf * p));
  }
}
