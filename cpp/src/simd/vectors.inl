#pragma once

// Vector types, and the few operations that portable vector syntax cannot express well. Only
// this file, lanes.inl and noise.inl name instructions. Their last `#else` serves every processor.
// The levels baseline and sse4 have 128-bit vectors. On arm64 the baseline is NEON.

#include <cstdint>

#if defined(__SSE2__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#include "simd/level.hpp"

namespace polarspectrum {
namespace {

// AVX-512 gives its masks and registers, but not its width: most vectors here are short, and
// 512-bit instructions lower the clock of many processors for the scalar code around them too.
#if defined(POLARSPECTRUM_LEVEL_baseline) || defined(POLARSPECTRUM_LEVEL_sse4)
#define POLARSPECTRUM_128_BITS
constexpr int kVectorBytes = 16;
#else
constexpr int kVectorBytes = 32;
#endif

using Shorts = std::int16_t __attribute__((vector_size(kVectorBytes)));
using NarrowShorts = std::int16_t __attribute__((vector_size(16)));
using Keys = std::uint32_t __attribute__((vector_size(kVectorBytes)));
using Limbs = Limb __attribute__((vector_size(kVectorBytes)));
using DoubleVector = double __attribute__((vector_size(kVectorBytes)));

template <class Vector>
constexpr int kLanesOf = sizeof(Vector) / sizeof(Vector{}[0]);
constexpr int kLanes = kLanesOf<Limbs>;

template <class Vector>
Vector load(const void* from) {
  Vector vector;
  __builtin_memcpy(&vector, from, sizeof vector);
  return vector;
}

template <class Vector>
void store(void* to, Vector vector) {
  __builtin_memcpy(to, &vector, sizeof vector);
}

template <class Vector>
Vector lesser(Vector a, Vector b) {
  return a < b ? a : b;
}

template <class Vector>
Vector greater(Vector a, Vector b) {
  return a < b ? b : a;
}

// Lane j holds 2^j.
template <class Vector>
Vector lane_bits() {
  Vector bits{};
  for (int lane = 0; lane < kLanesOf<Vector>; ++lane) bits[lane] = 1U << lane;
  return bits;
}

// Flips the sign of lane j where bit j is set.
template <class Vector>
Vector negate_where(Vector shorts, Limb bits) {
  const Vector chosen = (static_cast<std::int16_t>(bits) & lane_bits<Vector>()) != 0;
  return (shorts ^ chosen) - chosen;
}

// Bit j is set where lane j is negative. The lanes of `high` follow those of `low`.
inline Limb sign_bits(NarrowShorts low, NarrowShorts high = NarrowShorts{}) {
#if defined(__SSE2__)
  return _mm_movemask_epi8(_mm_packs_epi16(__m128i(low), __m128i(high)));
#else
  const auto bits = lane_bits<NarrowShorts>();
  const NarrowShorts both = ((low < 0) & bits) | ((high < 0) & (bits << 8));
#if defined(__aarch64__)
  return vaddvq_u16(uint16x8_t(both));
#else
  std::uint16_t sum = 0;
  for (int lane = 0; lane < kLanesOf<NarrowShorts>; ++lane) sum |= both[lane];
  return sum;
#endif
#endif
}

inline Limb sign_bits(DoubleVector doubles) {
#if !defined(POLARSPECTRUM_128_BITS)
  return _mm256_movemask_pd(__m256d(doubles));
#elif defined(__SSE2__)
  return _mm_movemask_pd(__m128d(doubles));
#else
  return (Limbs(doubles)[0] >> 63) | (Limbs(doubles)[1] >> 63 << 1);
#endif
}

// Each byte takes the one that `index` names among the 16 around it, or is zero if that is 255.
// SSE2 has no such instruction, and that is what the level sse4 is for.
#if !defined(POLARSPECTRUM_128_BITS) || defined(__SSSE3__) || defined(__aarch64__)
#define POLARSPECTRUM_BYTE_LOOK_UP
template <class Vector>
Vector look_up_bytes(Vector table, Vector index) {
#if !defined(POLARSPECTRUM_128_BITS)
  return Vector(_mm256_shuffle_epi8(__m256i(table), __m256i(index)));
#elif defined(__SSSE3__)
  return Vector(_mm_shuffle_epi8(__m128i(table), __m128i(index)));
#else
  return Vector(vqtbl1q_u8(uint8x16_t(table), uint8x16_t(index)));
#endif
}
#endif

// Each level's add_where() adds `term` in the lanes where `test` has `bit` set.
#if defined(POLARSPECTRUM_LEVEL_avx512)

inline Shorts negate_where(Shorts shorts, Limb bits) {
  return Shorts(_mm256_mask_sub_epi16(__m256i(shorts), bits, __m256i{}, __m256i(shorts)));
}
inline Limb sign_bits(Shorts shorts) { return _mm256_movepi16_mask(__m256i(shorts)); }
inline Limb nonzero_lanes(Keys keys) {
  return _mm256_test_epi32_mask(__m256i(keys), __m256i(keys));
}
inline Limb nonzero_lanes(Limbs limbs) {
  return _mm256_test_epi64_mask(__m256i(limbs), __m256i(limbs));
}
inline Limbs add_where(Limbs sum, Limbs term, Limbs test, Limbs bit) {
  const __mmask8 hit = _mm256_test_epi64_mask(__m256i(test), __m256i(bit));
  return Limbs(_mm256_mask_xor_epi64(__m256i(sum), hit, __m256i(sum), __m256i(term)));
}

#elif defined(POLARSPECTRUM_LEVEL_avx2)

inline Limb sign_bits(Shorts shorts) {
  const auto both = __m256i(shorts);
  return _mm_movemask_epi8(
      _mm_packs_epi16(_mm256_castsi256_si128(both), _mm256_extracti128_si256(both, 1)));
}
inline Limb nonzero_lanes(Keys keys) { return _mm256_movemask_ps(__m256(keys == 0)) ^ 0xFF; }
inline Limb nonzero_lanes(Limbs limbs) { return _mm256_movemask_pd(__m256d(limbs == 0)) ^ 0xF; }
inline Limbs add_where(Limbs sum, Limbs term, Limbs test, Limbs bit) {
  return sum ^ (term & ~Limbs((test & bit) == 0));
}

#else

inline Limbs add_where(Limbs sum, Limbs term, Limbs test, Limbs bit) {
  return sum ^ (term & -(-(test & bit) >> 63));  // the baseline cannot compare 64-bit lanes
}

#endif

inline Limbs ones_by_byte(Limbs limbs) {
  [[maybe_unused]] constexpr Limb kLowNibbles = 0x0F0F0F0F0F0F0F0F;
#if defined(__aarch64__)
  return Limbs(vcntq_u8(uint8x16_t(limbs)));
#elif defined(POLARSPECTRUM_BYTE_LOOK_UP)
  Limbs ones_in_nibble{};
  for (int lane = 0; lane < kLanes; ++lane) {
    ones_in_nibble[lane] = lane % 2 == 0 ? 0x0302020102010100 : 0x0403030203020201;
  }
  return look_up_bytes(ones_in_nibble, limbs & kLowNibbles) +
         look_up_bytes(ones_in_nibble, (limbs >> 4) & kLowNibbles);
#else
  limbs -= (limbs >> 1) & 0x5555555555555555;
  limbs = (limbs & 0x3333333333333333) + ((limbs >> 2) & 0x3333333333333333);
  return (limbs + (limbs >> 4)) & kLowNibbles;
#endif
}

#if defined(POLARSPECTRUM_128_BITS)

inline Keys sum_lane_bytes(Keys keys) {
  keys = (keys & 0x00FF00FF) + ((keys >> 8) & 0x00FF00FF);
  return (keys + (keys >> 16)) & 0xFFFF;
}

// Each limb of the two becomes one lane, in any order, with the bits set in either of its halves.
inline Limbs fold_halves(Limbs a, Limbs b) {
  return ((a | (a >> 32)) & 0xFFFFFFFF) | ((b | (b << 32)) & 0xFFFFFFFF00000000);
}

inline bool any_negative(Keys keys) {
  return ((Limbs(keys)[0] | Limbs(keys)[1]) & 0x8000000080000000) != 0;
}

inline Limbs count_ones(Limbs limbs) {
  limbs = ones_by_byte(limbs);
  limbs += limbs >> 8;
  limbs += limbs >> 16;
  return (limbs + (limbs >> 32)) & 0x7F;
}

template <class Vector>
Vector broadcast(Vector vector, int lane) {
  return Vector{} + vector[lane];
}

template <class Vector>
Limb nonzero_lanes(Vector vector) {
  Limb bits = 0;
  for (int lane = 0; lane < kLanesOf<Vector>; ++lane) bits |= Limb{vector[lane] != 0} << lane;
  return bits;
}

inline Limbs multiply_halves(Limbs a, Limbs b) { return a * b; }

inline Limb extract_bits(Limb bits, Limb mask) {
  Limb packed = 0;
  for (Limb next = 1; (bits & mask) != 0; mask &= mask - 1, next <<= 1) {
    if ((bits & mask & -mask) != 0) packed |= next;
  }
  return packed;
}

#else

inline Keys broadcast(Keys keys, int lane) {
  return Keys(_mm256_permutevar8x32_epi32(__m256i(keys), _mm256_set1_epi32(lane)));
}
inline Limbs broadcast(Limbs limbs, int lane) {
  const Limb halves = (Limb{0x200000002} * lane) + 0x100000000;
  return Limbs(_mm256_permutevar8x32_epi32(__m256i(limbs), __m256i(Limbs{} + halves)));
}
inline Limbs sum_bytes(Limbs limbs) { return Limbs(_mm256_sad_epu8(__m256i(limbs), __m256i{})); }
inline Limbs multiply_halves(Limbs a, Limbs b) {
  return Limbs(_mm256_mul_epu32(__m256i(a), __m256i(b)));
}

inline Limbs count_ones(Limbs limbs) { return sum_bytes(ones_by_byte(limbs)); }

inline Keys sum_lane_bytes(Keys keys) {
  const __m256i by_half = _mm256_maddubs_epi16(__m256i(keys), _mm256_set1_epi8(1));
  return Keys(_mm256_madd_epi16(by_half, _mm256_set1_epi16(1)));
}
inline Limbs fold_halves(Limbs a, Limbs b) {
  return Limbs(_mm256_shuffle_ps(__m256(a), __m256(b), 0x88)) |
         Limbs(_mm256_shuffle_ps(__m256(a), __m256(b), 0xDD));
}
inline bool any_negative(Keys keys) { return _mm256_movemask_ps(__m256(keys)) != 0; }

inline Limb extract_bits(Limb bits, Limb mask) { return _pext_u64(bits, mask); }

#endif

[[gnu::always_inline]] inline bool rarely(bool holds) {
  return __builtin_expect(static_cast<int>(holds), 0) != 0;
}

// Packs the bits under `mask` into `packed`, which must be zero.
inline void extract(const Limb* bits, const Limb* mask, int limbs, Limb* packed) {
  int filled = 0;
  for (int k = 0; k < limbs; ++k) {
    if (const Limb piece = extract_bits(bits[k], mask[k]); piece != 0) {
      packed[filled >> 6] |= piece << (filled & 63);
      const Limb carried = piece >> 1 >> (63 - (filled & 63));
      if (carried != 0) packed[(filled >> 6) + 1] |= carried;
    }
    filled += __builtin_popcountll(mask[k]);
  }
}

inline int ones_under(const Limb* bits, const Limb* mask, int limbs) {
  int ones = 0;
  for (int k = 0; k < limbs; ++k) ones += __builtin_popcountll(bits[k] & mask[k]);
  return ones;
}

}  // namespace
}  // namespace polarspectrum
