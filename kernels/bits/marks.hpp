// Bit vectors with constant-time rank and select.
#pragma once

#include "kernels/base/packed.hpp"

namespace sufsync::detail {

/// A word holds its own count, so a rank reads one word and one entry of a small table:
///
///   bit 63            16 15                                    0
///      | 48 marks       | ones before this word, modulo 2^16    |
struct Marks {
  static constexpr u64 per_word = 48;
  static constexpr int count_bits = 16;
  static constexpr u64 count_mask = low_mask(count_bits);
  static constexpr int total_shift = 10;  // one total for every 2^10 words
  static_assert(per_word + count_bits == 64 && (per_word << total_shift) <= count_mask);

  Bytes words;
  Bytes totals;  // 64 bits each: the ones before every 2^10-th word

  /// Here the cursor's shift is the place of the mark among its word's.
  template <class L>
  SUFSYNC_INLINE Cursor<L> fetch(const typename L::V& position) const {
    using V = typename L::V;
    const V word = L::divide(position, per_word);
    const Cursor<L> at{words.clamp<L>(word << 3), position - (word << 5) - (word << 4)};
    words.prefetch<L>(at, 1);
    return at;
  }

  /// The ones before the position.
  template <class L>
  SUFSYNC_INLINE typename L::V rank(const Cursor<L>& at) const {
    using V = typename L::V;
    const V word = L::load(words.data, at.byte);
    const V total = L::load(totals.data, totals.clamp<L>((at.byte >> (total_shift + 3)) << 3));
    const V below = (word >> count_bits) & (L::shl(V(1), at.shift) - V(1));
    return total + ((word - total) & V(count_mask)) + L::popcount(below);
  }

  SUFSYNC_INLINE u64 rank(u64 position) const { return rank<OneLane>(fetch<OneLane>(position)); }

  /// How far the next one is, if that is under per_word.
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

  /// How many places there are from here through the next one, up to per_word.
  SUFSYNC_INLINE u64 through_next(const Cursor<OneLane>& at) const {
    return min_of(gap<OneLane>(at) + 1, per_word);
  }

  /// Unclamped, for the builders.
  SUFSYNC_INLINE u64 marks_of(u64 word) const {
    return load_word(words.data + word * 8) >> count_bits;
  }

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.part("", words);
    visitor.part("totals", totals);
  }
};

/// Marks that are too few for a bit each place. A rank is a bisection among those of 256 places.
struct SparseMarks {
  static constexpr int bucket_shift = 8;

  Packed firsts;  // the marks before each bucket
  Packed lows;    // each mark's place in its bucket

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

  /// The marks before the position.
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

  /// Twice the marks before the position, plus 1 if it has one itself. Their lows are bytes.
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

/// Select over Marks, after Okanohara and Sadakane's darray. The ones are taken 64 at a time. A
/// batch that lies within 8 words is searched there; any other has its positions listed.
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
  SUFSYNC_INLINE Place fetch(const Marks& marks, u64 r) const {
    const u64 entry = batches.get<L>(r / batch);
    const bool is_listed = (entry & 1) != 0;
    const Cursor<L> at = is_listed ? listed.seek<L>(entry / 2 * batch + r % batch)
                                   : marks.words.seek<L>(entry / 2 * 64);
    (is_listed ? listed.bytes : marks.words).prefetch<L>(at, reach * 8);
    return {{at.byte, at.shift}, is_listed};
  }

  /// Where the r-th one is, from 0.
  template <class L>
  SUFSYNC_INLINE u64 select(const Marks& marks, u64 r, const Place& place) const {
    if (place.is_listed) return listed.read<L>({place.at.byte, place.at.shift});
    u64 byte = place.at.byte;
    for (u64 next = 1; next < reach; ++next) {
      const u64 word = L::load(marks.words.data, place.at.byte + next * 8);
      byte += ((r - word) & Marks::count_mask) < Marks::count_mask / 2 ? 8 : 0;
    }
    const u64 word = L::load(marks.words.data, byte);
    return byte / 8 * Marks::per_word +
           select_one(word >> Marks::count_bits, (r - word) & Marks::count_mask);
  }

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.child("batches", batches);
    visitor.child("listed", listed);
  }
};

}  // namespace sufsync::detail
