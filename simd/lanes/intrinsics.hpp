// The few operations that xsimd 8 lacks, or does one lane at a time, for each instruction set.
#pragma once

#include <xsimd/xsimd.hpp>

#include "kernels/base/words.hpp"

namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET {

#if defined(__AVX512BW__)
using Arch = xsimd::avx512bw;
#elif defined(__AVX2__)
using Arch = xsimd::avx2;
#else
using Arch = xsimd::neon64;
#endif

using Words = xsimd::batch<u64, Arch>;
using Reals = xsimd::batch<double, Arch>;
using Shorts = xsimd::batch<u16, Arch>;

/// The lanes' addresses, stored to memory. Reading them from there one by one is cheaper than
/// extracting them from the vector. The base is added first, since a load with an index register
/// takes one more micro-operation.
struct Spilled {
  alignas(sizeof(Words)) u64 lanes[Words::size];

  SUFSYNC_INLINE const u8* operator[](std::size_t lane) const {
    return reinterpret_cast<const u8*>(lanes[lane]);  // NOLINT(performance-no-int-to-ptr)
  }

  SUFSYNC_INLINE Spilled(const u8* base, Words offsets) {
    const Words x = offsets + Words(reinterpret_cast<std::uintptr_t>(base));
#ifdef __AVX512BW__
    // In halves: Skylake stalls a load from the upper half of a 64-byte store that is in flight.
    _mm256_store_si256(reinterpret_cast<__m256i*>(lanes), _mm512_castsi512_si256(x));
    asm("" : "+m"(lanes));
    _mm256_store_si256(reinterpret_cast<__m256i*>(lanes + 4), _mm512_extracti64x4_epi64(x, 1));
#else
    x.store_aligned(lanes);  // GCC would memcpy it in parts, through a copy.
#endif
    asm("" : "+m"(lanes));
  }
};

SUFSYNC_INLINE long long lane_word(const Spilled& at, std::size_t lane) {
  return static_cast<long long>(load_word(at[lane]));
}

#ifdef __AVX2__
/// The 16 bytes of two lanes.
SUFSYNC_INLINE __m256i two_pairs(const Spilled& at, std::size_t low, std::size_t high,
                                 u64 skip = 0) {
  return _mm256_loadu2_m128i(reinterpret_cast<const __m128i*>(at[high] + skip),
                             reinterpret_cast<const __m128i*>(at[low] + skip));
}
#endif

#if defined(__AVX512BW__)

using WordMask = __mmask8;
SUFSYNC_INLINE WordMask less(Words a, Words b) { return _mm512_cmplt_epu64_mask(a, b); }
SUFSYNC_INLINE WordMask equal(Words a, Words b) { return _mm512_cmpeq_epu64_mask(a, b); }
SUFSYNC_INLINE Words blend(WordMask m, Words yes, Words no) {
  return _mm512_mask_mov_epi64(no, m, yes);
}
SUFSYNC_INLINE u64 mask_bits(WordMask m) { return m; }
/// A bit for each 32 bits, which are all ones or all zeros.
SUFSYNC_INLINE u64 half_mask_bits(Words m) { return _mm512_movepi32_mask(m); }
SUFSYNC_INLINE Words plus_one(WordMask m, Words x) {
  return _mm512_mask_add_epi64(x, m, x, Words(1));
}
SUFSYNC_INLINE Words minimum(Words a, Words b) { return _mm512_min_epu64(a, b); }
SUFSYNC_INLINE Words shift_left(Words x, Words by) { return _mm512_sllv_epi64(x, by); }
SUFSYNC_INLINE Words shift_right(Words x, Words by) { return _mm512_srlv_epi64(x, by); }
SUFSYNC_INLINE Words mul_halves(Words a, Words b) { return _mm512_mul_epu32(a, b); }
SUFSYNC_INLINE Words min_halves(Words a, Words b) { return _mm512_min_epu32(a, b); }
SUFSYNC_INLINE Words widened(const u32* from) {
  return _mm512_cvtepu32_epi64(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(from)));
}
SUFSYNC_INLINE void write_narrowed(u32* to, Words x) {
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), _mm512_cvtepi64_epi32(x));
}
SUFSYNC_INLINE Reals as_reals(Words x) { return _mm512_castsi512_pd(x); }
SUFSYNC_INLINE Words as_words(Reals x) { return _mm512_castpd_si512(x); }
SUFSYNC_INLINE u64 equal_bits(Shorts a, Shorts b) { return _mm512_cmpeq_epi16_mask(a, b); }
SUFSYNC_INLINE Shorts mul_shorts(Shorts a, Shorts b) { return _mm512_mullo_epi16(a, b); }
SUFSYNC_INLINE Shorts high_bytes(Shorts x) { return _mm512_srli_epi16(x, 8); }
SUFSYNC_INLINE Words pick_bytes(__m128i table, Words at) {
  return _mm512_shuffle_epi8(_mm512_broadcast_i32x4(table), at);
}
SUFSYNC_INLINE Words add_bytes(Words x) { return _mm512_sad_epu8(x, _mm512_setzero_si512()); }
SUFSYNC_INLINE Words bytes_not_below(Words a, Words b) {
  return _mm512_movm_epi8(_mm512_cmpge_epu8_mask(a, b));
}
SUFSYNC_INLINE Words spread_low_byte(Words x) {
  return _mm512_shuffle_epi8(x, _mm512_broadcast_i32x4(_mm_set_epi64x(0x0808080808080808, 0)));
}
SUFSYNC_INLINE Words gather(const u8* base, Words at) {
  return _mm512_i64gather_epi64(at, base, 1);
}
SUFSYNC_INLINE Words load_each(const Spilled& at) {
  __m512i x = _mm512_set1_epi64(lane_word(at, 0));
#pragma GCC unroll 8
  for (unsigned lane = 1; lane < 8; ++lane) {
    x = _mm512_mask_set1_epi64(x, static_cast<__mmask8>(1U << lane), lane_word(at, lane));
  }
  return x;
}

SUFSYNC_INLINE void load_pairs(const Spilled& at, Words& first, Words& second) {
  const __m512i even =
      _mm512_inserti64x4(_mm512_castsi256_si512(two_pairs(at, 0, 2)), two_pairs(at, 4, 6), 1);
  const __m512i odd =
      _mm512_inserti64x4(_mm512_castsi256_si512(two_pairs(at, 1, 3)), two_pairs(at, 5, 7), 1);
  first = _mm512_unpacklo_epi64(even, odd);
  second = _mm512_unpackhi_epi64(even, odd);
}
SUFSYNC_INLINE void load_quads(const Spilled& at, Words (&words)[4]) {
  const auto two = [&](std::size_t lane) __attribute__((always_inline)) {
    const auto* low = reinterpret_cast<const __m256i*>(at[lane]);
    const auto* high = reinterpret_cast<const __m256i*>(at[lane + 2]);
    return _mm512_inserti64x4(_mm512_castsi256_si512(_mm256_loadu_si256(low)),
                              _mm256_loadu_si256(high), 1);
  };
  const __m512i rows[4] = {two(0), two(1), two(4), two(5)};
  const __m512i even[2] = {_mm512_unpacklo_epi64(rows[0], rows[1]),
                           _mm512_unpacklo_epi64(rows[2], rows[3])};
  const __m512i odd[2] = {_mm512_unpackhi_epi64(rows[0], rows[1]),
                          _mm512_unpackhi_epi64(rows[2], rows[3])};
  words[0] = _mm512_shuffle_i64x2(even[0], even[1], 0x88);
  words[1] = _mm512_shuffle_i64x2(odd[0], odd[1], 0x88);
  words[2] = _mm512_shuffle_i64x2(even[0], even[1], 0xdd);
  words[3] = _mm512_shuffle_i64x2(odd[0], odd[1], 0xdd);
}

SUFSYNC_INLINE Words compressed(Words x, u64 lanes) {
  return _mm512_mask_compress_epi64(x, static_cast<__mmask8>(lanes), x);
}

#elif defined(__AVX2__)

using WordMask = Words;
SUFSYNC_INLINE WordMask less(Words a, Words b) {
  const Words sign(u64{1} << 63);
  return _mm256_cmpgt_epi64(b ^ sign, a ^ sign);
}
SUFSYNC_INLINE WordMask equal(Words a, Words b) { return _mm256_cmpeq_epi64(a, b); }
SUFSYNC_INLINE Words blend(WordMask m, Words yes, Words no) {
  return _mm256_blendv_epi8(no, yes, m);
}
SUFSYNC_INLINE u64 mask_bits(WordMask m) {
  return static_cast<u32>(_mm256_movemask_pd(_mm256_castsi256_pd(m)));
}
SUFSYNC_INLINE u64 half_mask_bits(Words m) {
  return static_cast<u32>(_mm256_movemask_ps(_mm256_castsi256_ps(m)));
}
SUFSYNC_INLINE Words minimum(Words a, Words b) { return blend(less(b, a), b, a); }
SUFSYNC_INLINE Words shift_left(Words x, Words by) { return _mm256_sllv_epi64(x, by); }
SUFSYNC_INLINE Words shift_right(Words x, Words by) { return _mm256_srlv_epi64(x, by); }
SUFSYNC_INLINE Words mul_halves(Words a, Words b) { return _mm256_mul_epu32(a, b); }
SUFSYNC_INLINE Words min_halves(Words a, Words b) { return _mm256_min_epu32(a, b); }
SUFSYNC_INLINE Words widened(const u32* from) {
  return _mm256_cvtepu32_epi64(_mm_loadu_si128(reinterpret_cast<const __m128i*>(from)));
}
SUFSYNC_INLINE void write_narrowed(u32* to, Words x) {
  const __m256i lows = _mm256_permutevar8x32_epi32(x, _mm256_setr_epi32(0, 2, 4, 6, 0, 0, 0, 0));
  _mm_storeu_si128(reinterpret_cast<__m128i*>(to), _mm256_castsi256_si128(lows));
}
SUFSYNC_INLINE Reals as_reals(Words x) { return _mm256_castsi256_pd(x); }
SUFSYNC_INLINE Words as_words(Reals x) { return _mm256_castpd_si256(x); }
SUFSYNC_INLINE u64 equal_bits(Shorts a, Shorts b) {
  const __m256i same = _mm256_cmpeq_epi16(a, b);
  return static_cast<u32>(_mm_movemask_epi8(
      _mm_packs_epi16(_mm256_castsi256_si128(same), _mm256_extracti128_si256(same, 1))));
}
SUFSYNC_INLINE Shorts mul_shorts(Shorts a, Shorts b) { return _mm256_mullo_epi16(a, b); }
SUFSYNC_INLINE Shorts high_bytes(Shorts x) { return _mm256_srli_epi16(x, 8); }
SUFSYNC_INLINE Words pick_bytes(__m128i table, Words at) {
  return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(table), at);
}
SUFSYNC_INLINE Words add_bytes(Words x) { return _mm256_sad_epu8(x, _mm256_setzero_si256()); }
SUFSYNC_INLINE Words bytes_not_below(Words a, Words b) {
  return _mm256_cmpeq_epi8(_mm256_max_epu8(a, b), a);
}
SUFSYNC_INLINE Words spread_low_byte(Words x) {
  return _mm256_shuffle_epi8(x, _mm256_set_epi64x(0x0808080808080808, 0, 0x0808080808080808, 0));
}
SUFSYNC_INLINE Words gather(const u8* base, Words at) {
  return _mm256_i64gather_epi64(reinterpret_cast<const long long*>(base), at, 1);
}
SUFSYNC_INLINE Words load_each(const Spilled& at) {
  const auto pair = [&](std::size_t lane, auto blend_mask) __attribute__((always_inline)) {
    return _mm256_blend_epi32(_mm256_set1_epi64x(lane_word(at, lane)),
                              _mm256_set1_epi64x(lane_word(at, lane + 1)), blend_mask.value);
  };
  return _mm256_blend_epi32(pair(0, std::integral_constant<int, 0x0c>()),
                            pair(2, std::integral_constant<int, 0xc0>()), 0xf0);
}

SUFSYNC_INLINE void load_pairs(const Spilled& at, Words& first, Words& second, u64 skip = 0) {
  const __m256i even = two_pairs(at, 0, 2, skip);
  const __m256i odd = two_pairs(at, 1, 3, skip);
  first = _mm256_unpacklo_epi64(even, odd);
  second = _mm256_unpackhi_epi64(even, odd);
}
/// For each set of lanes, the numbers of their 32-bit halves, one a byte.
inline constexpr auto kept_halves = [] {
  struct {
    u64 of[16];
  } table{};
  for (u64 lanes = 0; lanes < 16; ++lanes) {
    for (u64 lane = 4; lane-- > 0;) {
      if ((lanes >> lane & 1) != 0)
        table.of[lanes] = table.of[lanes] << 16 | (0x0100 + lane * 0x0202);
    }
  }
  return table;
}();
SUFSYNC_INLINE Words compressed(Words x, u64 lanes) {
  const auto* halves = reinterpret_cast<const __m128i*>(kept_halves.of + lanes);
  return _mm256_permutevar8x32_epi32(x, _mm256_cvtepu8_epi32(_mm_loadl_epi64(halves)));
}

#else

using WordMask = Words;
SUFSYNC_INLINE WordMask less(Words a, Words b) { return vcltq_u64(a, b); }
SUFSYNC_INLINE WordMask equal(Words a, Words b) { return vceqq_u64(a, b); }
SUFSYNC_INLINE Words blend(WordMask m, Words yes, Words no) { return vbslq_u64(m, yes, no); }
SUFSYNC_INLINE u64 mask_bits(WordMask m) { return vaddvq_u64(vandq_u64(m, uint64x2_t{1, 2})); }
SUFSYNC_INLINE u64 half_mask_bits(Words m) {
  return vaddvq_u32(vandq_u32(vreinterpretq_u32_u64(m), uint32x4_t{1, 2, 4, 8}));
}
SUFSYNC_INLINE Words minimum(Words a, Words b) { return blend(less(b, a), b, a); }
SUFSYNC_INLINE Words shift_left(Words x, Words by) {
  return vshlq_u64(x, vreinterpretq_s64_u64(by));
}
SUFSYNC_INLINE Words shift_right(Words x, Words by) {
  return vshlq_u64(x, vnegq_s64(vreinterpretq_s64_u64(by)));
}
SUFSYNC_INLINE Words mul_halves(Words a, Words b) { return vmull_u32(vmovn_u64(a), vmovn_u64(b)); }
SUFSYNC_INLINE Words min_halves(Words a, Words b) {
  return vreinterpretq_u64_u32(vminq_u32(vreinterpretq_u32_u64(a), vreinterpretq_u32_u64(b)));
}
SUFSYNC_INLINE Words widened(const u32* from) { return vmovl_u32(vld1_u32(from)); }
SUFSYNC_INLINE void write_narrowed(u32* to, Words x) { vst1_u32(to, vmovn_u64(x)); }
SUFSYNC_INLINE Reals as_reals(Words x) { return vreinterpretq_f64_u64(x); }
SUFSYNC_INLINE Words as_words(Reals x) { return vreinterpretq_u64_f64(x); }
SUFSYNC_INLINE u64 equal_bits(Shorts a, Shorts b) {
  return vaddvq_u16(vandq_u16(vceqq_u16(a, b), uint16x8_t{1, 2, 4, 8, 16, 32, 64, 128}));
}
SUFSYNC_INLINE Shorts mul_shorts(Shorts a, Shorts b) { return vmulq_u16(a, b); }
SUFSYNC_INLINE Shorts high_bytes(Shorts x) { return vshrq_n_u16(x, 8); }
SUFSYNC_INLINE Words add_bytes(Words x) {
  return vpaddlq_u32(vpaddlq_u16(vpaddlq_u8(vreinterpretq_u8_u64(x))));
}
SUFSYNC_INLINE Words bytes_not_below(Words a, Words b) {
  return vreinterpretq_u64_u8(vcgeq_u8(vreinterpretq_u8_u64(a), vreinterpretq_u8_u64(b)));
}
SUFSYNC_INLINE Words spread_low_byte(Words x) {
  const uint8x16_t lowest = vcombine_u8(vdup_n_u8(0), vdup_n_u8(8));
  return vreinterpretq_u64_u8(vqtbl1q_u8(vreinterpretq_u8_u64(x), lowest));
}
SUFSYNC_INLINE Words load_each(const Spilled& at) {
  return uint64x2_t{static_cast<u64>(lane_word(at, 0)), static_cast<u64>(lane_word(at, 1))};
}
SUFSYNC_INLINE Words gather(const u8* base, Words at) { return load_each(Spilled(base, at)); }
SUFSYNC_INLINE void load_pairs(const Spilled& at, Words& first, Words& second, u64 skip = 0) {
  const uint64x2_t even = vreinterpretq_u64_u8(vld1q_u8(at[0] + skip));
  const uint64x2_t odd = vreinterpretq_u64_u8(vld1q_u8(at[1] + skip));
  first = vzip1q_u64(even, odd);
  second = vzip2q_u64(even, odd);
}
SUFSYNC_INLINE Words compressed(Words x, u64 lanes) {
  return blend(Words(0 - (lanes & 1)), x, vextq_u64(x, x, 1));
}

#endif

#ifndef __AVX512BW__
SUFSYNC_INLINE Words plus_one(WordMask m, Words x) { return x - m; }
SUFSYNC_INLINE void load_quads(const Spilled& at, Words (&words)[4]) {
  load_pairs(at, words[0], words[1]);
  load_pairs(at, words[2], words[3], 16);
}
#endif

#ifdef __AVX2__

/// Each byte of `at` names one of the 16 bytes from `table` on.
SUFSYNC_INLINE Words pick_bytes(const u8* table, Words at) {
  return pick_bytes(_mm_loadu_si128(reinterpret_cast<const __m128i*>(table)), at);
}

/// OneLane::leading_below.
SUFSYNC_INLINE u64 leading_below_of_one(u64 first, u64 second, u64 key) {
  const __m128i bytes =
      _mm_set_epi64x(static_cast<long long>(second), static_cast<long long>(first));
  const __m128i stops =
      _mm_cmpeq_epi8(_mm_max_epu8(bytes, _mm_set1_epi8(static_cast<char>(key))), bytes);
  return _tzcnt_u32(static_cast<u32>(_mm_movemask_epi8(stops)) | 0x10000);
}

/// OneLane::leading_shorts_below.
SUFSYNC_INLINE u64 leading_shorts_below_of_one(const u8* numbers, u64 key) {
  const __m256i keys = _mm256_set1_epi16(static_cast<short>(key));
  const auto below = [&](u64 half) SUFSYNC_LAMBDA {
    const __m256i own = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(numbers) + half);
    return u64{static_cast<u32>(_mm256_movemask_epi8(_mm256_cmpgt_epi16(keys, own)))};
  };
  return _tzcnt_u64(~(below(0) | below(1) << 32)) / 2;
}

SUFSYNC_INLINE Words lane_popcount(Words x) {
  const __m128i ones = _mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4);
  const Words nibbles(0x0f0f0f0f0f0f0f0f);
  return add_bytes(pick_bytes(ones, x & nibbles) + pick_bytes(ones, (x >> 4) & nibbles));
}

/// Eight 16-bit fields: the byte pairs that `at` names, times `scale`, shifted down.
SUFSYNC_INLINE void pick_fields(const u8* table, const u16* at, const u16* scale, int down,
                                u16* out) {
  const auto load = [](const void* from) __attribute__((always_inline)) {
    return _mm_loadu_si128(static_cast<const __m128i*>(from));
  };
  const __m128i fields = _mm_mullo_epi16(_mm_shuffle_epi8(load(table), load(at)), load(scale));
  _mm_storeu_si128(reinterpret_cast<__m128i*>(out), _mm_srli_epi16(fields, down));
}

#else

SUFSYNC_INLINE Words pick_bytes(const u8* table, Words at) {
  return vreinterpretq_u64_u8(vqtbl1q_u8(vld1q_u8(table), vreinterpretq_u8_u64(at)));
}

SUFSYNC_INLINE u64 leading_below_of_one(u64 first, u64 second, u64 key) {
  const uint8x16_t stops = vcgeq_u8(vcombine_u8(vcreate_u8(first), vcreate_u8(second)),
                                    vdupq_n_u8(static_cast<u8>(key)));
  const u64 nibbles =
      vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(stops), 4)), 0);
  return nibbles == 0 ? 16 : static_cast<u64>(__builtin_ctzll(nibbles)) / 4;
}

SUFSYNC_INLINE u64 leading_shorts_below_of_one(const u8* numbers, u64 key) {
  return OneLane::leading_shorts_below(numbers, key);
}

SUFSYNC_INLINE Words lane_popcount(Words x) {
  return vpaddlq_u32(vpaddlq_u16(vpaddlq_u8(vcntq_u8(vreinterpretq_u8_u64(x)))));
}

SUFSYNC_INLINE void pick_fields(const u8* table, const u16* at, const u16* scale, int down,
                                u16* out) {
  const uint8x16_t pairs = vqtbl1q_u8(vld1q_u8(table), vreinterpretq_u8_u16(vld1q_u16(at)));
  const uint16x8_t fields = vmulq_u16(vreinterpretq_u16_u8(pairs), vld1q_u16(scale));
  vst1q_u16(out, vshlq_u16(fields, vdupq_n_s16(static_cast<std::int16_t>(-down))));
}

#endif

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
