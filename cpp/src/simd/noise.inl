#pragma once

// Gaussian noise by Box and Muller's transform. It uses only operations that IEEE 754 rounds
// exactly, never fused, so every processor draws the same numbers.

#include "simd/lanes.inl"

namespace polarspectrum {
namespace {

using Reals = float __attribute__((vector_size(kSliceBytes)));
using Draws = std::uint32_t __attribute__((vector_size(kSliceBytes)));
using Integers = std::int32_t __attribute__((vector_size(kSliceBytes)));

constexpr int kRealSlices = kRowLanes / kLanesOf<Reals>;
using RealSlice = float __attribute__((vector_size(kSliceBytes), may_alias));
inline RealSlice* slices_of(RealRow* rows) { return reinterpret_cast<RealSlice*>(rows); }
inline const RealSlice* slices_of(const RealRow* rows) {
  return reinterpret_cast<const RealSlice*>(rows);
}

inline Reals square_root(Reals x) {
#if defined(POLARSPECTRUM_LEVEL_avx512)
  return _mm512_maskz_sqrt_ps(0xFFFF, x);
#elif defined(POLARSPECTRUM_LEVEL_avx2)
  return _mm256_sqrt_ps(x);
#elif defined(__SSE2__)
  return _mm_sqrt_ps(x);
#elif defined(__aarch64__)
  return Reals(vsqrtq_f32(float32x4_t(x)));
#else
  for (int lane = 0; lane < kLanesOf<Reals>; ++lane) x[lane] = __builtin_sqrtf(x[lane]);
  return x;
#endif
}

// The nearest integers up to kSaturated in size, from the lanes of `even` and `odd` in turns.
inline Slice rounded_in_turns(Reals even, Reals odd) {
#if defined(POLARSPECTRUM_128_BITS) && defined(__SSSE3__)
  // Packing saturates, which saves 3% of a simulation that is mostly noise.
  const auto rounded = [](Reals x) { return _mm_cvtps_epi32(_mm_min_ps(x, Reals{} + kSaturated)); };
  const auto packed = Slice(_mm_packs_epi32(rounded(even), rounded(odd)));
  const Slice in_turns = (Slice{0, 4, 1, 5, 2, 6, 3, 7} * 0x0202) + 0x0100;
  return greater(look_up_bytes(packed, in_turns), Slice{} - kSaturated);
#else
  // A float near 2^23 has no fraction, so the integer is in its low 16 bits. Positive floats are
  // ordered as their bits are, and the bits of a negative one are below them all.
  const auto rounded = [](Reals x) {
    const auto zero = Integers(Reals{} + 0x1.8p23F);
    return Draws(greater(lesser(Integers(x + 0x1.8p23F), zero + kSaturated), zero - kSaturated));
  };
  return Slice((rounded(even) & 0xFFFF) | (rounded(odd) << 16));
#endif
}

// Blackman and Vigna's xoshiro128+ in each lane.
struct Generators {
  Draws a, b, c, d;

  Draws next() {
    const Draws result = a + d;
    const Draws shifted = b << 9;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = (d << 11) | (d >> 21);
    return result;
  }
};

// sqrt(-2 ln u) for a uniform u of 31 bits, so up to 6.66. With u = m 2^e and m near 1, ln m is
// 2 atanh((m - 1) / (m + 1)), whose series is exact to a float after four terms.
inline Reals radius_from(Draws draws) {
  constexpr std::int32_t kRootOfHalf = 0x3F3504F3;
  const auto bits = Integers(__builtin_convertvector(Integers(draws >> 1), Reals) + 0.5F);
  const Integers offset = bits - kRootOfHalf;
  const auto m = Reals((offset & 0x7FFFFF) + kRootOfHalf);
  const Reals minus_e = __builtin_convertvector(31 - (offset >> 23), Reals);
  const Reals z = (m - 1.0F) / (m + 1.0F);
  const Reals zz = z * z;
  const Reals twice_log = z * (4.0F + zz * (4.0F / 3 + zz * (4.0F / 5 + zz * (4.0F / 7))));
  return square_root(minus_e * 1.38629436F - twice_log);
}

struct Direction {
  Reals x, y;
};

// A uniform point of the circle: twice an angle within 45 degrees, mirrored by the highest bit.
inline Direction direction_from(Draws draws) {
  const Reals t = __builtin_convertvector(Integers(draws << 1), Reals) * (0.785398163F / 0x1p31F);
  const Reals tt = t * t;
  const Reals sine = t * (1.0F - tt * (1.0F / 6 - tt * (1.0F / 120 - tt * (1.0F / 5040))));
  const Reals cosine = 1.0F - tt * (1.0F / 2 - tt * (1.0F / 24 - tt * (1.0F / 720)));
  const Reals twice_sine = sine + sine;
  return {Reals(Draws(1.0F - twice_sine * sine) ^ (draws & 0x80000000)), twice_sine * cosine};
}

}  // namespace
}  // namespace polarspectrum
