// Bit vectors with constant-time rank and select.
#pragma once

#include "kernels/base/packed.hpp"

namespace sufsync::detail {

/// A bit vector with rank. Each word holds 48 of the bits and its own count, so a rank reads one
/// word and one entry of a small table:
///
///   bit 63            16 15                                    0
///      | 48 bits        | ones before this word, modulo 2^16    |
struct BitVector {
  static constexpr u64 per_word = 48;
  static constexpr int count_bits = 16;
  static constexpr u64 count_mask = low_mask(count_bits);
  static constexpr int total_shift = 10;  // one total for every 2^10 words
  static_assert(per_word + count_bits == 64 && (per_word << total_shift) <= count_mask);

  Bytes words;
  Bytes totals;  // 64 bits each: the ones before every 2^10-th word

  /// Finds the word of a position, and starts to fetch it. The cursor's shift is the position's
  /// place among that word's 48 bits.
  template <class L>
  SUFSYNC_INLINE Cursor<L> fetch(const typename L::V& position) const {
    using V = typename L::V;
    const V word = L::divide(position, per_word);
    const Cursor<L> at{words.clamp<L>(word << 3), position - (word << 5) - (word << 4)};
    words.prefetch<L>(at, 1);
    return at;
  }

  /// Counts the ones before the cursor's position.
  template <class L>
  SUFSYNC_INLINE typename L::V rank(const Cursor<L>& at) const {
    using V = typename L::V;
    const V word = L::load(words.data, at.byte);
    const V total = L::load(totals.data, totals.clamp<L>((at.byte >> (total_shift + 3)) << 3));
    const V below = (word >> count_bits) & (L::shl(V(1), at.shift) - V(1));
    return total + ((word - total) & V(count_mask)) + L::popcount(below);
  }

  SUFSYNC_INLINE u64 rank(u64 position) const { return rank<OneLane>(fetch<OneLane>(position)); }

  /// Returns the distance to the next one at or after the cursor, provided that it is below
  /// per_word.
  template <class L>
  SUFSYNC_INLINE typename L::V gap(const Cursor<L>& at) const {
    using V = typename L::V;
    V word;
    V next;
    L::load_pair(words.data, at.byte, word, next);
    const V ahead =
        L::shr(word >> count_bits, at.shift) | L::shl(next >> count_bits, V(per_word) - at.shift);
    return L::popcount((ahead - V(1)) & ~ahead);
  }

  /// Counts the places from the cursor up to and including the next one, but at most per_word.
  SUFSYNC_INLINE u64 through_next(const Cursor<OneLane>& at) const {
    return min_of(gap<OneLane>(at) + 1, per_word);
  }

  /// Returns the 48 bits of a word. The read is not clamped, so only builders may use it.
  SUFSYNC_INLINE u64 bits_of(u64 word) const {
    return load_word(words.data + word * 8) >> count_bits;
  }

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.part("", words);
    visitor.part("totals", totals);
  }
};

/// A bit vector with few ones, which stores only where they are. The places are cut into buckets of
/// 256, and a rank is a bisection among the ones of a bucket.
struct SparseBitVector {
  static constexpr int bucket_shift = 8;

  Packed firsts;  // the ones before each bucket
  Packed lows;    // the place of each one in its bucket

  template <class L>
  SUFSYNC_INLINE void prefetch(const typename L::V& position) const {
    firsts.fetch<L>(position >> bucket_shift, 16);
  }

  template <class L>
  SUFSYNC_INLINE void narrow(const typename L::V& position, typename L::V& low,
                             typename L::V& high) const {
    low = firsts.get<L>(position >> bucket_shift);
    high = firsts.get<L>((position >> bucket_shift) + typename L::V(1));
    lows.fetch<L>(low, 16);
  }

  /// Counts the ones before the position. `low` and `high` come from narrow().
  template <class L>
  SUFSYNC_INLINE typename L::V rank(const typename L::V& position, typename L::V low,
                                    typename L::V high) const {
    using V = typename L::V;
    for (int turn = 0; turn <= bucket_shift && L::bits(L::less(low, high)) != 0; ++turn) {
      const V middle = (low + high) >> 1;
      const auto before = L::less(lows.get<L>(middle), position & V(low_mask(bucket_shift)));
      low = L::select(before, L::min(middle + V(1), high), low);
      high = L::select(before, high, middle);
    }
    return low;
  }

  /// Returns twice the number of ones before the position, plus 1 if the position has a one itself.
  /// It relies on each low being a byte.
  template <class L>
  SUFSYNC_INLINE typename L::V find(const typename L::V& position, const typename L::V& first,
                                    const typename L::V& end) const {
    using V = typename L::V;
    const V low = position & V(low_mask(bucket_shift));
    V rank = first;
    for (u64 seen = 16;; seen += 16) {
      V some;
      V more;
      L::load_pair(lows.bytes.data, lows.bytes.clamp<L>(rank), some, more);
      rank = L::min(rank + L::leading_below(some, more, low), end);
      if (L::bits(L::equal(rank, first + V(seen))) == 0 || seen >> bucket_shift != 0) break;
    }
    const V found = L::load(lows.bytes.data, lows.bytes.clamp<L>(rank)) & V(0xff);
    return (rank << 1) +
           L::select(L::equal(L::select(L::less(rank, end), found, V(256)), low), V(1), V(0));
  }

  template <class L>
  SUFSYNC_INLINE typename L::V find(const typename L::V& position) const {
    typename L::V first;
    typename L::V end;
    narrow<L>(position, first, end);
    return find<L>(position, first, end);
  }

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.child("firsts", firsts);
    visitor.child("lows", lows);
  }
};

/// Adds select to a BitVector, after Okanohara and Sadakane's darray. The ones are taken in batches
/// of 64. A batch that lies within 8 words is searched there, and any other has its positions
/// listed.
struct Selector {
  static constexpr u64 batch = 64;
  static constexpr u64 reach = 8;
  static_assert(reach * 8 <= part_slack);

  Packed batches;  // 2 * first word; or 2 * (the batch's number among the listed ones) + 1
  Packed listed;

  struct Place {
    Cursor<OneLane> at;
    bool is_listed;
  };

  template <class L>
  SUFSYNC_INLINE void prefetch_batch(u64 r) const {
    batches.fetch<L>(r / batch);
  }

  template <class L>
  SUFSYNC_INLINE Place fetch(const BitVector& ranked, u64 r) const {
    const u64 entry = batches.get<L>(r / batch);
    const bool is_listed = (entry & 1) != 0;
    const Cursor<L> at = is_listed ? listed.seek<L>(entry / 2 * batch + r % batch)
                                   : ranked.words.seek<L>(entry / 2 * 64);
    (is_listed ? listed.bytes : ranked.words).prefetch<L>(at, reach * 8);
    return {{at.byte, at.shift}, is_listed};
  }

  /// Returns the position of the r-th one, counting from 0.
  template <class L>
  SUFSYNC_INLINE u64 select(const BitVector& ranked, u64 r, const Place& place) const {
    if (place.is_listed) return listed.read<L>({place.at.byte, place.at.shift});
    u64 byte = place.at.byte;
    for (u64 next = 1; next < reach; ++next) {
      const u64 word = L::load(ranked.words.data, place.at.byte + next * 8);
      byte += ((r - word) & BitVector::count_mask) < BitVector::count_mask / 2 ? 8 : 0;
    }
    const u64 word = L::load(ranked.words.data, byte);
    return byte / 8 * BitVector::per_word +
           select_one(word >> BitVector::count_bits, (r - word) & BitVector::count_mask);
  }

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.child("batches", batches);
    visitor.child("listed", listed);
  }
};

}  // namespace sufsync::detail
