// One level of a chain: its places 0, 1, ... cut into pieces, each with a shift and a value.
//
// A piece is found by counting the pieces that end before the place. Where pieces are long, places
// are taken in buckets of up to 256, and a piece's end is one byte, its last place in its bucket:
//
//   places   | 0 . . . . . . 7 | 8 . . . . . . 15 | 16 . . . . . . 23 |     (buckets of 8)
//   pieces   | a a a b b b b b | b b b b b b b b  | b  c c c c d d d  |
//   firsts     0                 1                  1                    4
//   lows       2                                    0  4  7
//
// Where they are only a few places long, a bit for each place is smaller (Marks).
#pragma once

#include "kernels/bits/marks.hpp"

namespace sufsync::detail {

struct PieceMap {
  static constexpr u64 most_bucket_shift = 8;
  /// The lows that one turn of a search compares.
  static constexpr u64 lows_a_turn = 16;
  /// The most cache lines that finding and reading a piece takes: firsts, lows and its record.
  static constexpr u64 most_lines = 2 + 5 + 2;

  u64 bucket_shift = 0;  // 0 if the ends are marks
  Packed firsts;         // for each bucket, and one more: the pieces that end before it
  Bytes lows;
  Marks ends;

  Bytes records;  // for each piece, from the low bits up: its shift, then its value
  u64 shift_width = 0, value_width = 0;

  SUFSYNC_INLINE bool has_marks() const { return bucket_shift == 0; }
  SUFSYNC_INLINE u64 record_width() const { return shift_width + value_width; }

  /// Whether it has buckets, each read is one load, and every index is below 2^32.
  SUFSYNC_INLINE bool is_plain() const {
    return !has_marks() && 2 * firsts.width <= max_field_width &&
           record_width() <= max_field_width &&
           (firsts.bytes.size * 8 | lows.size | records.size) >> 32 == 0;
  }

  /// Starts to fetch all that the places from `low` to `high` read in a map with buckets, unless
  /// they have more than `most` pieces.
  SUFSYNC_INLINE bool fetch_between(u64 low, u64 high, u64 most) const {
    const u64 first_bucket = low >> bucket_shift;
    const u64 end_bucket = (high >> bucket_shift) + 1;
    if (end_bucket - first_bucket > most) return false;
    const u64 first = firsts.get(first_bucket);
    const u64 last = firsts.get(end_bucket);
    if (last - first > most) return false;
    firsts.bytes.prefetch_between(first_bucket * firsts.width / 8, end_bucket * firsts.width / 8);
    lows.prefetch_between(first, last);
    records.prefetch_between(first * record_width() / 8, last * record_width() / 8);
    return true;
  }

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.number("bucket_shift", bucket_shift, 0, most_bucket_shift);
    if (has_marks()) {
      visitor.child("ends", ends);
    } else {
      visitor.child("firsts", firsts);
      visitor.part("lows", lows);
    }
    visitor.part("records", records);
    visitor.number("shift_width", shift_width, 0, max_field_width);
    visitor.number("value_width", value_width, 0, max_field_width);
  }
};

/// The search for the piece that holds a place: locate, narrow, pick and read. Each reads what the
/// one before has prefetched. `Plain` says that the map is, which spares some branches.
template <class L, bool Plain = false>
struct PieceSearch {
  using V = typename L::V;
  Cursor<L> at;

  /// Once it is narrowed, the cursor's two words are the pieces that end in the place's bucket.
  SUFSYNC_INLINE const V& first() const { return at.byte; }
  SUFSYNC_INLINE const V& end() const { return at.shift; }

  SUFSYNC_INLINE void locate(const PieceMap& map, const V& place) {
    at = !Plain && map.has_marks() ? map.ends.fetch<L>(place)
                                   : map.firsts.fetch<L>(L::shr(place, V(map.bucket_shift)), 1);
  }

  SUFSYNC_INLINE void narrow(const PieceMap& map) {
    if (!Plain && map.has_marks()) return;
    V first;
    V end;
    map.firsts.bytes.read_two<L, Plain>(at, map.firsts.width, map.firsts.width, first, end);
    at = {map.lows.clamp<L>(first), end};
    L::prefetch(map.lows.data, at.byte, PieceMap::lows_a_turn);
  }

  /// The number of the piece.
  SUFSYNC_INLINE V number(const PieceMap& map, const V& place) const {
    if (!Plain && map.has_marks()) return map.ends.rank<L>(at);
    const V low = place & V(low_mask(map.bucket_shift));
    V from = first();
    for (u64 seen = PieceMap::lows_a_turn;; seen += PieceMap::lows_a_turn) {
      V some;
      V more;
      L::load_pair(map.lows.data, from, some, more);
      const V piece = L::min(from + L::leading_below(some, more, low), end());
      // A lane that is done finds the same piece again.
      const u64 unfinished = L::bits(L::equal(piece, first() + V(seen)));
      if (unfinished == 0 || seen >> PieceMap::most_bucket_shift != 0) return piece;
      from = map.lows.clamp<L>(piece);
    }
  }

  SUFSYNC_INLINE void pick(const PieceMap& map, const V& piece) {
    at = map.records.seek<L>(L::mul(piece, V(map.record_width())));
    map.records.prefetch<L>(at, Plain ? 8 : 16);
  }

  SUFSYNC_INLINE void read(const PieceMap& map, V& shift, V& value) const {
    map.records.read_two<L, Plain>(at, map.shift_width, map.value_width, shift, value);
  }
};

/// A piece, and the places that are known to be in it. A long one may go on beyond them.
struct PieceExtent {
  u64 number, begin, end;
};

/// From a place on, in a map with buckets. The search is narrowed to the place's bucket.
template <class L>
SUFSYNC_INLINE PieceExtent extent_of(const PieceMap& map, const PieceSearch<L>& search, u64 number,
                                     u64 place) {
  const u64 mask = low_mask(map.bucket_shift);
  const u64 low = number < search.end() ? map.lows.data[map.lows.clamp<OneLane>(number)] : mask;
  const u64 end = (place & ~mask) + low + 1;
  return {number, place, end > place ? end : place + 1};
}

/// The piece that holds a place, from there on. The search has been narrowed.
template <class L>
SUFSYNC_INLINE PieceExtent piece_from(const PieceMap& map, const PieceSearch<L>& search,
                                      u64 place) {
  const u64 number = search.number(map, place);
  if (!map.has_marks()) return extent_of(map, search, number, place);
  const Cursor<OneLane> at{search.at.byte, search.at.shift};
  const u64 end = place + map.ends.through_next(at);
  return {number, place, end};
}

}  // namespace sufsync::detail
