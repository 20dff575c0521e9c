// Rank in a string of 2-bit digits. A unit holds 128 of them, as two planes of bits, and counts at
// its middle, so a rank reads three neighbouring words and counts forward or back:
//
//   byte 0           8            16                      24          32           40
//        | low, 0-63 | high, 0-63 | 4 counts of 16 bits   | low, 64.. | high, 64.. |
//
// The counts are of each digit before the middle, from the start of a stretch of at most 2^16.
#pragma once

#include "kernels/base/packed.hpp"

namespace sufsync::detail {

inline constexpr int unit_shift = 7;
inline constexpr u64 unit_digits = u64{1} << unit_shift;
inline constexpr u64 unit_bytes = 40;
inline constexpr int stretch_shift = 16;
inline constexpr u64 stretch_digits = u64{1} << stretch_shift;
static_assert(unit_bytes <= part_slack);

/// The half of a unit that holds a position. Only the position's low 7 bits matter.
template <class L>
struct HalfUnit {
  using V = typename L::V;
  V low, high, counts, bit;
  V backward;  // all ones in the first half
  V outer;     // in a framed unit, the word on this half's side

  /// `unit` is a clamped offset. That of a framed one is of the word before it.
  template <bool Framed = false>
  static SUFSYNC_INLINE HalfUnit at(const u8* units, const V& unit, const V& position) {
    const V backward = ((position >> 6) & V(1)) - V(1);
    const V bit = position & V(63);
    if constexpr (L::size == 1) {
      const u8* own = units + (Framed ? 8 : 0);
      const V half = unit + (~backward & 24);
      return {L::load(own, half),
              L::load(own + 8, half),
              L::load(own + 16, unit),
              bit,
              backward,
              Framed ? L::load(units, unit + (~backward & 48)) : 0};
    } else {
      // Four neighbouring words cost wide lanes little more than one.
      const auto first = L::equal(position & V(64), V(0));
      V w[4];
      L::load_quad(units, L::select(first, unit, unit + V(Framed ? 24 : 16)), w);
      if (Framed)
        return {w[1], w[2],     L::select(first, w[3], w[0]),
                bit,  backward, L::select(first, w[0], w[3])};
      return {L::select(first, w[0], w[1]),
              L::select(first, w[1], w[2]),
              L::select(first, w[2], w[0]),
              bit,
              backward,
              V(0)};
    }
  }

  SUFSYNC_INLINE V digit() const {
    return (L::shr(low, bit) & V(1)) | ((L::shr(high, bit) & V(1)) << 1);
  }

  /// A bit for each place of the half that has this digit.
  SUFSYNC_INLINE V same(const V& digit) const {
    return (low ^ ((digit & V(1)) - V(1))) & (high ^ ((digit >> 1) - V(1)));
  }

  /// How often a digit occurs in the stretch before the position.
  SUFSYNC_INLINE V rank(const V& digit) const {
    const V between = L::popcount(same(digit) & ((L::shl(V(1), bit) - V(1)) ^ backward));
    return (L::shr(counts, digit << 4) & V(0xffff)) + (between ^ backward) - backward;
  }
};

}  // namespace sufsync::detail
