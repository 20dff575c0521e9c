// The lanes of this instruction set: Lanes for 64-bit values (see kernels/base/lanes.hpp), and
// HashLanes for the 16-bit hashes of the scan. Without SUFSYNC_WIDE there is one lane of each.
#pragma once

#include "kernels/base/lanes.hpp"

#ifdef SUFSYNC_WIDE
#include "simd/lanes/intrinsics.hpp"
#endif

namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET {

/// One lane, as a type of this namespace, so that what it instantiates is ours alone.
struct One : OneLane {
  static SUFSYNC_INLINE V read(const u64* from) { return *from; }
  static SUFSYNC_INLINE void write(u64* to, V x) { *to = x; }
  static SUFSYNC_INLINE V read(const u32* from) { return *from; }
  static SUFSYNC_INLINE void write(u32* to, V x) { *to = static_cast<u32>(x); }
#ifdef SUFSYNC_WIDE
  static SUFSYNC_INLINE V leading_below(V first, V second, V key) {
    return leading_below_of_one(first, second, key);
  }
  static SUFSYNC_INLINE u64 leading_shorts_below(const u8* numbers, u64 key) {
    return leading_shorts_below_of_one(numbers, key);
  }
#endif

  static SUFSYNC_INLINE void compress(u64* to, V x, u64 /*lanes*/) { *to = x; }
};

#ifdef SUFSYNC_WIDE

template <bool Gathers>
struct Lanes {
  using V = Words;
  using Mask = WordMask;
  static constexpr std::size_t size = V::size;
  static constexpr bool is_32_bits = false;

  static SUFSYNC_INLINE V load(const u8* base, const V& offset) {
    if constexpr (Gathers) {
      return gather(base, offset);
    } else {
      return load_each(Spilled(base, offset));
    }
  }
  static SUFSYNC_INLINE void load_pair(const u8* base, const V& offset, V& first, V& second) {
    load_pairs(Spilled(base, offset), first, second);
  }
  static SUFSYNC_INLINE void load_quad(const u8* base, const V& offset, V (&words)[4]) {
    load_quads(Spilled(base, offset), words);
  }
  static SUFSYNC_INLINE void prefetch(const u8* base, const V& offset, u64 span) {
    const Spilled at(base, offset);
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < size; ++lane) OneLane::prefetch(at[lane], 0, span);
  }
  static SUFSYNC_INLINE V shl(V x, V count) { return shift_left(x, count); }
  static SUFSYNC_INLINE V shr(V x, V count) { return shift_right(x, count); }
  static SUFSYNC_INLINE V min(V a, V b) { return minimum(a, b); }
  static SUFSYNC_INLINE V popcount(V x) { return lane_popcount(x); }
  static SUFSYNC_INLINE Mask less(V a, V b) { return SUFSYNC_INSTRUCTION_SET::less(a, b); }
  static SUFSYNC_INLINE Mask equal(V a, V b) { return SUFSYNC_INSTRUCTION_SET::equal(a, b); }
  static SUFSYNC_INLINE V select(Mask mask, V yes, V no) { return blend(mask, yes, no); }
  static SUFSYNC_INLINE V add_one(Mask mask, V x) { return plus_one(mask, x); }
  static SUFSYNC_INLINE V select_one(V x, V r) {
    V at(0);
#pragma GCC unroll 6
    for (u64 half = 32; half != 0; half /= 2) {
      const V below = popcount(shr(x, at) & V(low_mask(half)));
      const Mask is_low = less(r, below);
      at = select(is_low, at, at + V(half));
      r = select(is_low, r, r - below);
    }
    return at;
  }
  static SUFSYNC_INLINE V leading_below(V first, V second, V key) {
    const V keys = spread_low_byte(key);
    const V ones(0x0101010101010101);
    const V stops = bytes_not_below(first, keys);
    const V later_stops = bytes_not_below(second, keys);
    const V later = select(equal(stops, V(0)), (later_stops - V(1)) & ~later_stops & ones, V(0));
    return add_bytes(((stops - V(1)) & ~stops & ones) + later);
  }
  static SUFSYNC_INLINE V sum_bytes(V x) { return add_bytes(x); }
  static SUFSYNC_INLINE V short_min(V a, V b) { return min_halves(a, b); }
  static SUFSYNC_INLINE V short_mul(V a, V b) { return mul_halves(a, b); }
  static SUFSYNC_INLINE V mul(V x, V small) {
    return mul_halves(x, small) + (mul_halves(x >> 32, small) << 32);
  }
  /// (x + 1/2) / d - 1/2 is within 1/2 - 1/2d of the quotient, which leaves room for the error of
  /// doubles. Adding 2^52 converts to a whole number, and rounds.
  static SUFSYNC_INLINE V divide(V x, u64 divisor) {
    const Reals whole(0x1p52);
    const double inverse = 1 / static_cast<double>(divisor);
    const Reals real = as_reals(x | as_words(whole)) - whole;
    const Reals raised = real * Reals(inverse) + Reals(inverse / 2 + 0.5);  // by 1, to stay above 0
    return as_words(raised + whole) - (as_words(whole) + V(1));
  }

  static SUFSYNC_INLINE V read(const u64* from) { return V::load_unaligned(from); }
  static SUFSYNC_INLINE void write(u64* to, V x) { x.store_unaligned(to); }
  static SUFSYNC_INLINE V read(const u32* from) { return widened(from); }
  static SUFSYNC_INLINE void write(u32* to, V x) { write_narrowed(to, x); }
  static SUFSYNC_INLINE u64 bits(Mask mask) { return mask_bits(mask); }
  /// Writes the lanes whose bits are set, side by side, and anything after them up to a whole
  /// vector.
  static SUFSYNC_INLINE void compress(u64* to, V x, u64 lanes) { write(to, compressed(x, lanes)); }
};

struct HashLanes {
  using V = Shorts;
  static constexpr std::size_t size = V::size;

  static SUFSYNC_INLINE V read(const u16* from) { return V::load_unaligned(from); }
  static SUFSYNC_INLINE void write(u16* to, V x) { x.store_unaligned(to); }
  static SUFSYNC_INLINE V mul_add(V a, V b, V c) { return mul_shorts(a, b) + c; }
  static SUFSYNC_INLINE V fold(V x) { return x ^ high_bytes(x); }
  static SUFSYNC_INLINE V keep(V x, V mask) { return x & mask; }
  static SUFSYNC_INLINE V min(V a, V b) { return xsimd::min(a, b); }
  static SUFSYNC_INLINE u64 equal(V a, V b) { return equal_bits(a, b); }
};

#else

template <bool Gathers>
struct Lanes : One {};

struct HashLanes {
  using V = u16;
  static constexpr std::size_t size = 1;

  static SUFSYNC_INLINE V read(const u16* from) { return *from; }
  static SUFSYNC_INLINE void write(u16* to, V x) { *to = x; }
  static SUFSYNC_INLINE V mul_add(V a, V b, V c) { return static_cast<V>(u32{a} * b + c); }
  static SUFSYNC_INLINE V fold(V x) { return static_cast<V>(x ^ (x >> 8)); }
  static SUFSYNC_INLINE V keep(V x, V mask) { return x & mask; }
  static SUFSYNC_INLINE V min(V a, V b) { return a < b ? a : b; }
  static SUFSYNC_INLINE u64 equal(V a, V b) { return a == b ? 1 : 0; }
};

#endif

/// Reads up to L::size values. The other lanes get 0.
template <class L, class T>
SUFSYNC_INLINE typename L::V read_some(const T* from, std::size_t count) {
  if (count >= L::size) return L::read(from);
  u64 some[L::size] = {};
  for (std::size_t lane = 0; lane < count; ++lane) some[lane] = from[lane];
  return L::read(some);
}

template <class L, class T>
SUFSYNC_INLINE void write_some(T* to, const typename L::V& x, std::size_t count) {
  if (count >= L::size) return L::write(to, x);
  u64 all[L::size];
  L::write(all, x);
  for (std::size_t lane = 0; lane < count; ++lane) to[lane] = static_cast<T>(all[lane]);
}

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
