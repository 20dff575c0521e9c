// Writes the units of kernels/bits/digits.hpp.
#pragma once

#include <array>

#include "kernels/bits/digits.hpp"

namespace sufsync::detail {

/// Writes `count` digits as units, which start `step` bytes apart. `digits` has one digit in each
/// byte: at most block_digits of them, and then zeros up to a whole unit.
inline void write_units(const u8* digits, u64 count, u8* to, u64 step) {
  u64 counts = 0;
  for (u64 at = 0; at < count; at += unit_digits, to += step) {
    std::array<u64, 5> unit{};
    for (u64 half = 0; half < 2; ++half) {
      u64 low = 0;
      u64 high = 0;
      for (u64 byte = 0; byte < 8; ++byte) {
        constexpr u64 lowest = 0x0101010101010101;
        constexpr u64 gather = 0x0102040810204080;  // brings each byte's lowest bit to the top byte
        const u64 eight = load_word(digits + at + half * 64 + byte * 8);
        low |= ((eight & lowest) * gather) >> 56 << (byte * 8);
        high |= ((eight >> 1 & lowest) * gather) >> 56 << (byte * 8);
      }
      unit[3 * half] = low;
      unit[3 * half + 1] = high;
      counts += count_ones(~low & ~high) | count_ones(low & ~high) << 16 |
                count_ones(~low & high) << 32 | count_ones(low & high) << 48;
      if (half == 0) unit[2] = counts;
    }
    std::memcpy(to, unit.data(), unit_bytes);
  }
}

}  // namespace sufsync::detail
