// Rank in a string of 2-bit digits: how often a digit occurs before a position.
//
// The string is cut into blocks of 2^16 digits, so that counts fit 16 bits, and a block into units
// of 128. A unit keeps its digits as two planes, one of their low bits and one of their high bits,
// and between its halves it keeps how often each digit occurs in the block before that point:
//
//   byte 0           8            16                      24          32           40
//        | low, 0-63 | high, 0-63 | 4 counts of 16 bits   | low, 64.. | high, 64.. |
//
// So a rank reads three neighbouring words: the counts and one half. In the second half it adds the
// matches from the middle up to the position. In the first it takes off those from the position up
// to the middle.
#pragma once

#include "kernels/base/packed.hpp"

namespace sufsync::detail {

inline constexpr int unit_shift = 7;
inline constexpr u64 unit_digits = u64{1} << unit_shift;
inline constexpr u64 unit_bytes = 40;
inline constexpr int block_shift = 16;
inline constexpr u64 block_digits = u64{1} << block_shift;
static_assert(unit_bytes <= part_slack);

/// Computes a rank from the count at the middle of a unit. `matches` has a bit for each place of
/// one half that counts, and the rank is taken before place `bit` of that half. `backward` is all
/// ones in the first half and 0 in the second. It flips the mask of the places below `bit` and
/// negates their count, with no branch.
template <class L, class V = typename L::V>
SUFSYNC_INLINE V count_from_middle(const V& at_middle, const V& matches, const V& bit,
                                   const V& backward) {
  const V between = L::popcount(matches & ((L::shl(V(1), bit) - V(1)) ^ backward));
  return at_middle + (between ^ backward) - backward;
}

/// The half of a unit that holds a position. Only the position's low 7 bits matter.
template <class L>
struct HalfUnit {
  using V = typename L::V;
  V low, high, counts;
  V bit;       // the position's place in the half
  V backward;  // all ones in the first half
  V outer;     // in a framed unit, the word on this half's side

  /// Reads the half that holds a position. `unit` is a clamped offset in bytes. A *framed* unit has
  /// one more word on either side, where the walk layout keeps its marks, and its offset is that of
  /// the word before it.
  template <bool Framed = false>
  static SUFSYNC_INLINE HalfUnit at(const u8* units, const V& unit, const V& position) {
    const V backward = ((position >> 6) & V(1)) - V(1);
    const V bit = position & V(63);
    if constexpr (L::size == 1) {
      const u8* own = units + (Framed ? 8 : 0);
      const V half = unit + (~backward & 24);
      const V outer = Framed ? L::load(units, unit + (~backward & 48)) : 0;
      return {L::load(own, half),
              L::load(own + 8, half),
              L::load(own + 16, unit),
              bit,
              backward,
              outer};
    } else {
      // Four neighbouring words cost wide lanes little more than one. They are:
      //
      //              first half                    second half
      //   plain      low, high, counts, unused     counts, low, high, unused
      //   framed     outer, low, high, counts      counts, low, high, outer
      const auto first = L::equal(position & V(64), V(0));
      V w[4];
      L::load_quad(units, L::select(first, unit, unit + V(Framed ? 24 : 16)), w);
      const auto pick = [&](int in_first, int in_second) __attribute__((always_inline)) {
        return L::select(first, w[in_first], w[in_second]);
      };
      if (Framed) return {w[1], w[2], pick(3, 0), bit, backward, pick(0, 3)};
      return {pick(0, 1), pick(1, 2), pick(2, 0), bit, backward, V(0)};
    }
  }

  SUFSYNC_INLINE V digit() const {
    return (L::shr(low, bit) & V(1)) | ((L::shr(high, bit) & V(1)) << 1);
  }

  /// Returns a bit for each place of the half that has this digit. A plane is inverted where the
  /// digit's bit is 0.
  SUFSYNC_INLINE V same(const V& digit) const {
    return (low ^ ((digit & V(1)) - V(1))) & (high ^ ((digit >> 1) - V(1)));
  }

  /// How often a digit occurs in the block before the position.
  SUFSYNC_INLINE V rank(const V& digit) const {
    return count_from_middle<L>(L::shr(counts, digit << 4) & V(0xffff), same(digit), bit, backward);
  }
};

}  // namespace sufsync::detail
