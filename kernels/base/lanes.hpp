// A kernel is a template over its *lanes*: a type that says how many queries go through each
// instruction together. It has a value type V, and the operations that C++ has no operator for.
// This file has the lanes for one query at a time, and simd/lanes/lanes.hpp has those for vectors.
#pragma once

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// One query at a time. Shift counts are taken modulo 64, since they may come from a damaged file.
struct OneLane {
  using V = u64;
  using Mask = bool;
  static constexpr std::size_t size = 1;
  /// Whether a lane is only 32 bits wide. Such a lane cannot hold a word, so kernels read packed
  /// fields through its own read_field and read_fields.
  static constexpr bool is_32_bits = false;

  static SUFSYNC_INLINE V load(const u8* base, V offset) { return load_word(base + offset); }
  static SUFSYNC_INLINE void load_pair(const u8* base, V offset, V& first, V& second) {
    first = load_word(base + offset);
    second = load_word(base + offset + 8);
  }
  static SUFSYNC_INLINE void load_quad(const u8* base, V offset, V (&words)[4]) {
    load_pair(base, offset, words[0], words[1]);
    load_pair(base, offset + 16, words[2], words[3]);
  }
  /// Starts to fetch `span` bytes, which must lie in at most two cache lines.
  static SUFSYNC_INLINE void prefetch(const u8* base, V offset, u64 span) {
    prefetch_line(base + offset);
    if (span > 1) prefetch_line(base + span - 1 + offset);
  }
  static SUFSYNC_INLINE V shl(V x, V count) { return x << (count & 63); }
  static SUFSYNC_INLINE V shr(V x, V count) { return x >> (count & 63); }
  static SUFSYNC_INLINE V min(V a, V b) { return min_of(a, b); }
  static SUFSYNC_INLINE V popcount(V x) { return count_ones(x); }
  static SUFSYNC_INLINE Mask less(V a, V b) { return a < b; }
  static SUFSYNC_INLINE Mask equal(V a, V b) { return a == b; }
  static SUFSYNC_INLINE V select(Mask mask, V yes, V no) { return mask ? yes : no; }
  /// Turns a mask into a number that has one bit for each lane.
  static SUFSYNC_INLINE u64 bits(Mask mask) { return mask ? 1 : 0; }
  static SUFSYNC_INLINE V select_one(V x, V r) { return detail::select_one(x, r); }
  /// As leading_bytes_below, over the 16 bytes of two words.
  static SUFSYNC_INLINE V leading_below(V first, V second, V key) {
    const u64 count = leading_bytes_below(first, key);
    return count + (leading_bytes_below(second, key) & (0 - (count >> 3)));
  }
  /// Counts the leading numbers that are below `key`, among 32 numbers of two bytes. The key is
  /// below 2^15. The numbers after the first that is not below it may be anything.
  static SUFSYNC_INLINE u64 leading_shorts_below(const u8* numbers, u64 key) {
    constexpr u64 signs = 0x8000800080008000;
    u64 count = 0;
    for (u64 word = 0; word < 8 && count == 4 * word; ++word) {
      const u64 stops = ((load_word(numbers + 8 * word) | signs) - key * (signs >> 15)) & signs;
      count += count_ones((stops - 1) & ~stops & signs);
    }
    return count;
  }
  /// Adds up the bytes of x. Their sum must be below 256.
  static SUFSYNC_INLINE V sum_bytes(V x) { return x * 0x0101010101010101 >> 56; }
  /// The minimum and the product of numbers below 2^32, for which vectors need only one
  /// instruction. short_min gives at most `b` even if `a` is larger than that.
  static SUFSYNC_INLINE V short_min(V a, V b) { return min_of(a, b); }
  static SUFSYNC_INLINE V short_mul(V a, V b) { return a * b; }
  /// Multiplies x by a number below 2^32.
  static SUFSYNC_INLINE V mul(V x, V small) { return x * small; }
  /// Divides x, which is below 2^48, by a number that is not 0.
  static SUFSYNC_INLINE V divide(V x, u64 divisor) { return x / divisor; }
};

/// Lanes that use the cheaper 32-bit minimum and product. They are for tables whose indexes and
/// sizes are all below 2^32.
template <class L>
struct ShortLanes : L {
  using V = typename L::V;
  static SUFSYNC_INLINE V min(const V& a, const V& b) { return L::short_min(a, b); }
  static SUFSYNC_INLINE V mul(const V& a, const V& b) { return L::short_mul(a, b); }
};

/// Lanes that skip every prefetch. They are for tables that are in cache already.
template <class L>
struct CachedLanes : L {
  static SUFSYNC_INLINE void prefetch(const u8* /*base*/, const typename L::V& /*offset*/,
                                      u64 /*span*/) {}
};

/// Counts the leading numbers that are below `key`, among those in the 16 bytes at an offset. Each
/// number is one byte or, if `Wide`, takes two bytes and is below 2^15.
template <class L, bool Wide, class V>
SUFSYNC_INLINE V leading_below(const u8* base, const V& offset, const V& key) {
  if constexpr (L::is_32_bits) {
    return L::template leading_below<Wide>(base, offset, key);
  } else {
    V first;
    V second;
    L::load_pair(base, offset, first, second);
    if constexpr (!Wide) {
      return L::leading_below(first, second, key);
    } else {
      const V signs(0x8000800080008000);
      const V pair = key | key << 16;
      const V keys = pair | pair << 32;
      const V stops = ((first | signs) - keys) & signs;
      const V later_stops = ((second | signs) - keys) & signs;
      const V later =
          L::select(L::equal(stops, V(0)), (later_stops - V(1)) & ~later_stops & signs, V(0));
      return L::sum_bytes((((stops - V(1)) & ~stops & signs) >> 15) + (later >> 15));
    }
  }
}

template <class L>
SUFSYNC_INLINE u64 lane_of(const typename L::V& x, std::size_t lane) {
  if constexpr (L::is_32_bits) {
    return x.lanes[lane];
  } else {
    return load_word(reinterpret_cast<const u8*>(&x) + lane * 8);
  }
}

}  // namespace sufsync::detail
