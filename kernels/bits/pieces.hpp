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
// Where they are longer still, those buckets would be mostly empty. Buckets are then larger, and a
// low takes two bytes: it is *wide*. Where they are only a few places long, a bit for each place is
// smaller (BitVector).
#pragma once

#include "kernels/bits/bit_vectors.hpp"

namespace sufsync::detail {

struct PieceMap {
  static constexpr u64 most_narrow_shift = 8, most_bucket_shift = 14;
  /// How many bytes of lows a search compares in one turn.
  static constexpr u64 lows_a_turn = 16;
  /// The most cache lines that finding and reading a piece takes: firsts, lows and its record.
  /// Narrow lows are read in turns, and take up to 5. Wide ones take one turn and a bisection.
  static constexpr u64 most_lines = 2 + (2 + most_bucket_shift - 3) + 2;

  u64 bucket_shift = 0;  // 0 if the ends are a bit vector
  Packed firsts;         // for each bucket, and one more: the pieces that end before it
  Bytes lows;
  BitVector ends;

  Bytes records;  // for each piece, from the low bits up: its shift, then its value
  u64 shift_width = 0, value_width = 0;

  SUFSYNC_INLINE bool has_end_bits() const { return bucket_shift == 0; }
  SUFSYNC_INLINE bool has_wide_lows() const { return bucket_shift > most_narrow_shift; }
  SUFSYNC_INLINE u64 low_bytes() const { return has_wide_lows() ? 2 : 1; }
  /// These two need a map that has buckets.
  SUFSYNC_INLINE u64 pieces() const { return has_wide_lows() ? lows.size / 2 : lows.size; }
  SUFSYNC_INLINE u64 low(u64 piece) const {
    return load_word(lows.data + lows.clamp<OneLane>(piece * low_bytes())) & low_mask(bucket_shift);
  }
  SUFSYNC_INLINE u64 record_width() const { return shift_width + value_width; }

  /// A *plain* map has buckets, needs one load for each read, and has every index below 2^32.
  /// Kernels are compiled a second time for such maps, with fewer branches.
  SUFSYNC_INLINE bool is_plain() const {
    return !has_end_bits() && 2 * firsts.width <= max_field_width &&
           record_width() <= max_field_width &&
           (firsts.bytes.size * 8 | lows.size | records.size) >> 32 == 0;
  }

  /// Whether it is plain, and every place, field and offset in bits fits 32 bits.
  SUFSYNC_INLINE bool fits_32_bits() const {
    return is_plain() && shift_width < 32 && value_width <= 32 && records.size >> 29 == 0 &&
           (firsts.bytes.size * 8 << bucket_shift) <= firsts.width << 32;
  }

  /// Starts to fetch everything that the places from `low` to `high` would read, in a map with
  /// buckets. Returns false, and fetches nothing, if they have more than `most` pieces.
  SUFSYNC_INLINE bool fetch_between(u64 low, u64 high, u64 most) const {
    const u64 first_bucket = low >> bucket_shift;
    const u64 end_bucket = (high >> bucket_shift) + 1;
    if (end_bucket - first_bucket > most) return false;
    const u64 first = firsts.get(first_bucket);
    const u64 last = firsts.get(end_bucket);
    if (last - first > most) return false;
    firsts.bytes.prefetch_between(first_bucket * firsts.width / 8, end_bucket * firsts.width / 8);
    lows.prefetch_between(first * low_bytes(), last * low_bytes());
    records.prefetch_between(first * record_width() / 8, last * record_width() / 8);
    return true;
  }

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.number("bucket_shift", bucket_shift, 0, most_bucket_shift);
    if (has_end_bits()) {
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

/// Finds the piece that holds a place, in four steps: locate, narrow, pick and read. Each step
/// reads what the one before has prefetched. `Plain` promises that the map is plain.
template <class L, bool Plain = false>
struct PieceSearch {
  using V = typename L::V;
  Cursor<L> at;

  /// After narrow(), the cursor's two words hold the range of pieces that end in the place's
  /// bucket.
  SUFSYNC_INLINE const V& first() const { return at.byte; }
  SUFSYNC_INLINE const V& end() const { return at.shift; }

  SUFSYNC_INLINE void locate(const PieceMap& map, const V& place) {
    if constexpr (!Plain) {
      if (map.has_end_bits()) return void(at = map.ends.fetch<L>(place));
    }
    at = map.firsts.fetch<L>(L::shr(place, V(map.bucket_shift)), 1);
  }

  SUFSYNC_INLINE void narrow(const PieceMap& map) {
    if (!Plain && map.has_end_bits()) return;
    V first;
    V end;
    map.firsts.bytes.read_two<L, Plain>(at, map.firsts.width, map.firsts.width, first, end);
    at = {map.lows.clamp<L>(first), end};
    L::prefetch(map.lows.data, map.has_wide_lows() ? wide_low(map, at.byte) : at.byte,
                PieceMap::lows_a_turn);
  }

  /// Returns the number of the piece that holds the place. It comes between narrow() and pick().
  SUFSYNC_INLINE V number(const PieceMap& map, const V& place) const {
    if constexpr (!Plain) {
      if (map.has_end_bits()) return map.ends.rank<L>(at);
    }
    const V low = place & V(low_mask(map.bucket_shift));
    if (map.has_wide_lows()) return number_by_wide_lows(map, low);
    V from = first();
    for (u64 seen = PieceMap::lows_a_turn;; seen += PieceMap::lows_a_turn) {
      const V piece = L::min(from + leading_below<L, false>(map.lows.data, from, low), end());
      // A lane that is done finds the same piece again.
      const u64 unfinished = L::bits(L::equal(piece, first() + V(seen)));
      if (unfinished == 0 || seen >> PieceMap::most_narrow_shift != 0) return piece;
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

 private:
  /// Returns the clamped offset of a piece's wide low.
  static SUFSYNC_INLINE V wide_low(const PieceMap& map, const V& piece) {
    return map.lows.clamp<L>(piece + piece);
  }

  SUFSYNC_INLINE V number_by_wide_lows(const PieceMap& map, const V& low) const {
    const V seen = first() + V(PieceMap::lows_a_turn / 2);
    V least =
        L::min(first() + leading_below<L, true>(map.lows.data, wide_low(map, first()), low), end());
    V most = L::select(L::equal(least, seen), end(), least);
    for (u64 turn = 0; turn <= PieceMap::most_bucket_shift; ++turn) {
      if (L::bits(L::equal(least, most)) == low_mask(L::size)) break;
      const V middle = (least + most) >> 1;
      const auto is_before =
          L::less(map.lows.read<L>({wide_low(map, middle), V(0)}) & V(0xffff), low);
      most = L::select(is_before, most, middle);
      least = L::select(is_before, L::min(middle + V(1), most), least);
    }
    return least;
  }
};

/// A piece's number, and a range of places that are known to be in it. A long piece may go on
/// beyond that range.
struct PieceExtent {
  u64 number, begin, end;
};

/// Returns the extent of piece `number` from a place on, in a map with buckets. The search must
/// have been narrowed to the place's bucket.
template <class L>
SUFSYNC_INLINE PieceExtent extent_of(const PieceMap& map, const PieceSearch<L>& search, u64 number,
                                     u64 place) {
  const u64 mask = low_mask(map.bucket_shift);
  const u64 low = number < search.end() ? map.low(number) : mask;
  const u64 end = (place & ~mask) + low + 1;
  return {number, place, end > place ? end : place + 1};
}

/// Returns the extent of the piece that holds a place, from that place on. The search must have
/// been narrowed.
template <class L>
SUFSYNC_INLINE PieceExtent piece_from(const PieceMap& map, const PieceSearch<L>& search,
                                      u64 place) {
  const u64 number = search.number(map, place);
  if (!map.has_end_bits()) return extent_of(map, search, number, place);
  const Cursor<OneLane> at{search.at.byte, search.at.shift};
  const u64 end = place + map.ends.through_next(at);
  return {number, place, end};
}

}  // namespace sufsync::detail
