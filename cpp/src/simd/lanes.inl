#pragma once

// Rows of 32 lanes of 16 bits, in as many vectors as that takes. The simulator's code is vector
// code throughout, so unlike the counters it gains from the whole width of AVX-512.

#include <utility>

#include "simd/vectors.inl"

namespace polarspectrum {
namespace {

#if defined(POLARSPECTRUM_LEVEL_avx512)
constexpr int kSliceBytes = 64;
#else
constexpr int kSliceBytes = kVectorBytes;
#endif

using Slice = std::int16_t __attribute__((vector_size(kSliceBytes), may_alias));
using UnsignedSlice = std::uint16_t __attribute__((vector_size(kSliceBytes)));
constexpr int kSliceLanes = kSliceBytes / 2;
constexpr int kSlices = kRowLanes / kSliceLanes;

struct [[gnu::may_alias]] Row {
  Slice slice[kSlices];
};

inline Row* as_rows(LaneRow* rows) { return reinterpret_cast<Row*>(rows); }
inline const Row* as_rows(const LaneRow* rows) { return reinterpret_cast<const Row*>(rows); }

template <class Operation, class... Rows>
[[gnu::always_inline]] inline Row lanewise(Operation operation, const Rows&... rows) {
  Row result;
#pragma GCC unroll 4
  for (int k = 0; k < kSlices; ++k) result.slice[k] = operation(rows.slice[k]...);
  return result;
}

constexpr LaneRow kLaneNumbers = {{0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
                                   16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31}};

// Each level has saturating plus() and minus(), and turns comparisons into masks and back.
#if defined(POLARSPECTRUM_LEVEL_avx512)

inline Slice plus(Slice a, Slice b) { return Slice(_mm512_adds_epi16(__m512i(a), __m512i(b))); }
inline Slice minus(Slice a, Slice b) { return Slice(_mm512_subs_epi16(__m512i(a), __m512i(b))); }
inline LaneMask above(const Row& a, const Row& b) {
  return _mm512_cmpgt_epi16_mask(__m512i(a.slice[0]), __m512i(b.slice[0]));
}
inline Row chosen(LaneMask mask, const Row& yes, const Row& no) {
  return {Slice(_mm512_mask_blend_epi16(mask, __m512i(no.slice[0]), __m512i(yes.slice[0])))};
}

#else

#if defined(POLARSPECTRUM_LEVEL_avx2)
inline Slice plus(Slice a, Slice b) { return Slice(_mm256_adds_epi16(__m256i(a), __m256i(b))); }
inline Slice minus(Slice a, Slice b) { return Slice(_mm256_subs_epi16(__m256i(a), __m256i(b))); }
#elif defined(__SSE2__)
inline Slice plus(Slice a, Slice b) { return Slice(_mm_adds_epi16(__m128i(a), __m128i(b))); }
inline Slice minus(Slice a, Slice b) { return Slice(_mm_subs_epi16(__m128i(a), __m128i(b))); }
#elif defined(__aarch64__)
inline Slice plus(Slice a, Slice b) { return Slice(vqaddq_s16(int16x8_t(a), int16x8_t(b))); }
inline Slice minus(Slice a, Slice b) { return Slice(vqsubq_s16(int16x8_t(a), int16x8_t(b))); }
#else
inline Slice plus(Slice a, Slice b) {
  const auto sum = Slice(UnsignedSlice(a) + UnsignedSlice(b));
  return ((a ^ sum) & (b ^ sum)) < 0 ? (a >> 15) ^ kSaturated : sum;
}
inline Slice minus(Slice a, Slice b) {
  const auto rest = Slice(UnsignedSlice(a) - UnsignedSlice(b));
  return ((a ^ b) & (a ^ rest)) < 0 ? (a >> 15) ^ kSaturated : rest;
}
#endif

inline LaneMask above(const Row& a, const Row& b) {
#if defined(POLARSPECTRUM_LEVEL_avx2)
  const __m256i bytes =
      _mm256_packs_epi16(__m256i(a.slice[0] > b.slice[0]), __m256i(a.slice[1] > b.slice[1]));
  return _mm256_movemask_epi8(_mm256_permute4x64_epi64(bytes, 0xD8));
#else
  return sign_bits(a.slice[0] > b.slice[0], a.slice[1] > b.slice[1]) |
         (sign_bits(a.slice[2] > b.slice[2], a.slice[3] > b.slice[3]) << 16);
#endif
}

inline Row chosen(LaneMask mask, const Row& yes, const Row& no) {
  Row result;
#pragma GCC unroll 4
  for (int k = 0; k < kSlices; ++k) {
    const auto bits = static_cast<std::int16_t>(mask >> (k * kSliceLanes));
    result.slice[k] = (bits & lane_bits<Slice>()) == 0 ? no.slice[k] : yes.slice[k];
  }
  return result;
}

#endif

inline Row filled(int value) {
  return lanewise([value] { return Slice{} + static_cast<std::int16_t>(value); });
}
inline Row plus(const Row& a, const Row& b) {
  return lanewise([](Slice x, Slice y) { return plus(x, y); }, a, b);
}
inline Row lesser(const Row& a, const Row& b) { return lanewise(lesser<Slice>, a, b); }
inline Row greater(const Row& a, const Row& b) { return lanewise(greater<Slice>, a, b); }
inline Row operator^(const Row& a, const Row& b) {
  return lanewise([](Slice x, Slice y) { return x ^ y; }, a, b);
}
inline Row operator|(const Row& a, const Row& b) {
  return lanewise([](Slice x, Slice y) { return x | y; }, a, b);
}
inline LaneMask at_most(const Row& a, const Row& b) { return ~above(a, b); }
inline LaneMask nonzero(const Row& row) { return above(row, Row{}) | above(Row{}, row); }

inline Row shifted_up(const Row& row, int bits) {
  return lanewise([bits](Slice x) { return Slice(UnsignedSlice(x) << bits); }, row);
}
inline Row shifted_down(const Row& row, int bits) {
  return lanewise([bits](Slice x) { return Slice(UnsignedSlice(x) >> bits); }, row);
}
inline Row masked(const Row& row, int bits) {
  return lanewise([bits](Slice x) { return x & static_cast<std::int16_t>(bits); }, row);
}

// `yes` in the lanes of `word` that have any of these bits, and `no` in the others.
inline Row where_set(const Row& word, int bits, const Row& yes, const Row& no) {
  return lanewise([](Slice hit, Slice x, Slice y) { return hit == 0 ? y : x; }, masked(word, bits),
                  yes, no);
}

// b + a where `word` has bit j clear, and b - a where it is set.
inline Row plus_or_minus(const Row& b, const Row& a, const Row& word, int j) {
#if defined(POLARSPECTRUM_128_BITS) && defined(__SSE2__)
  // SSE's blends are clumsy, and ~(~b + a) is b - a even where it saturates: 6% of a list's time.
  return lanewise(
      [j](Slice x, Slice y, Slice bits) {
        const Slice flip = Slice(UnsignedSlice(bits) << (15 - j)) >> 15;
        return plus(x, y ^ flip) ^ flip;
      },
      a, b, word);
#else
  const Row difference = lanewise([](Slice x, Slice y) { return minus(y, x); }, a, b);
  return where_set(word, 1 << j, difference, plus(a, b));
#endif
}

// `yes` in the lanes where a > b, and `no` in the others.
inline Row where_above(const Row& a, const Row& b, const Row& yes, const Row& no) {
  return lanewise([](Slice v, Slice w, Slice x, Slice y) { return v > w ? x : y; }, a, b, yes, no);
}

// Lane j takes lane origin[j] % 32, which lies in the same group of kWidth lanes as j.
template <int kWidth>
class Shuffle {
 public:
#if defined(POLARSPECTRUM_LEVEL_avx512)
  explicit Shuffle(const Row& origin) : origin_(origin) {}
  Row operator()(const Row& row) const {
    return {Slice(_mm512_permutexvar_epi16(__m512i(origin_.slice[0]), __m512i(row.slice[0])))};
  }
#elif defined(POLARSPECTRUM_BYTE_LOOK_UP)
  // Bytes move only within 8 lanes, so a wider group takes one step for each 8 that it has.
  explicit Shuffle(const Row& origin) {
    for (int step = 0; step < kSteps; ++step) {
      bytes_[step] = lanewise(
          [step](Slice from, Slice lane) {
            const Slice is_far = (((from ^ lane) >> 3) & 3) != static_cast<std::int16_t>(step);
            return (((from & 7) * 0x0202) + 0x0100) | (kSteps == 1 ? Slice{} : is_far);
          },
          origin, *as_rows(&kLaneNumbers));
    }
  }
  Row operator()(const Row& row) const {
    Row result{};
#pragma GCC unroll 16
    for (int at = 0; at < kSlices * kSteps; ++at) {
      const int k = at % kSlices;
      const int step = at / kSlices;
      Slice from = row.slice[k ^ (step * 8 / kSliceLanes)];
#if defined(POLARSPECTRUM_LEVEL_avx2)
      if (step % 2 == 1) from = Slice(_mm256_permute4x64_epi64(__m256i(from), 0x4E));
#endif
      result.slice[k] |= look_up_bytes(from, bytes_[step].slice[k]);
    }
    return result;
  }
#else
  explicit Shuffle(const Row& origin) : origin_(masked(origin, kRowLanes - 1)) {}
  Row operator()(const Row& row) const {
    const auto from = load<LaneRow>(&row);
    const auto origin = load<LaneRow>(&origin_);
    LaneRow result;
    for (int j = 0; j < kRowLanes; ++j) result.lane[j] = from.lane[origin.lane[j]];
    return load<Row>(&result);
  }
#endif

 private:
#if defined(POLARSPECTRUM_BYTE_LOOK_UP) && !defined(POLARSPECTRUM_LEVEL_avx512)
  static constexpr int kSteps = (kWidth + 7) / 8;
  Row bytes_[kSteps];
#else
  Row origin_;
#endif
};

template <int kDistance, int... kLane>
Slice exchanged(Slice slice, std::integer_sequence<int, kLane...> /*lanes*/) {
#if defined(__clang__)
  return __builtin_shufflevector(slice, slice, (kLane ^ kDistance)...);
#else
  return __builtin_shuffle(slice, Slice{(kLane ^ kDistance)...});
#endif
}

// Lane j takes lane j ^ kDistance, for a power of two.
template <int kDistance>
[[gnu::always_inline]] inline Row exchanged(const Row& row) {
  Row result;
#pragma GCC unroll 4
  for (int k = 0; k < kSlices; ++k) {
    result.slice[k] = exchanged<kDistance % kSliceLanes>(
        row.slice[k ^ (kDistance / kSliceLanes)], std::make_integer_sequence<int, kSliceLanes>());
  }
  return result;
}

// Each lane gets the largest of its group.
template <int kWidth>
[[gnu::always_inline]] inline Row group_maximum(const Row& row) {
  if constexpr (kWidth == 1) {
    return row;
  } else {
    return group_maximum<kWidth / 2>(greater(row, exchanged<kWidth / 2>(row)));
  }
}

// Each lane gets minus the number of `values` in its group that are above its own `mark`.
template <int kWidth>
[[gnu::always_inline]] inline Row group_above(const Row& values, const Row& mark) {
  if constexpr (kWidth == 1) {
    return lanewise([](Slice x, Slice y) { return x > y; }, values, mark);
  } else {
    return lanewise([](Slice x, Slice y) { return x + y; }, group_above<kWidth / 2>(values, mark),
                    group_above<kWidth / 2>(exchanged<kWidth / 2>(values), mark));
  }
}

}  // namespace
}  // namespace polarspectrum
