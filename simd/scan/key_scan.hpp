// Finds the positions whose suffixes start within a range of keys.
#pragma once

#include "simd/interface/routines.hpp"
#include "simd/lanes/lanes.hpp"

namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET {

template <class L>
void scan_keys(const TextView& shared, u64 begin, const u64* chosen, u64 words, u64 least, u64 most,
               u64* kept) {
  const TextView text = shared;
#ifdef SUFSYNC_WIDE
  if (text.width <= 8) {
    // Eight positions start at a whole byte, and their chunks lie in the 16 bytes from there.
    u64 bytes[8];
    u64 shifts[8];
    for (u64 i = 0; i < 8; ++i) {
      bytes[i] = 0x0001020304050607 + i * text.width / 8 * 0x0101010101010101;
      shifts[i] = i * text.width % 8;
    }
    using V = typename L::V;
    for (u64 word = 0; word < words; ++word) {
      const u8* from = text.data + (begin / 8 + word * 8) * text.width;
      u64 inside = 0;
      if (chosen[word] != 0) {
#pragma GCC unroll 16
        for (u64 bit = 0; bit < 64; bit += L::size) {
          const V picked = pick_bytes(from + bit / 8 * text.width, L::read(bytes + bit % 8));
          const V keys = L::shl(picked, L::read(shifts + bit % 8)) >> (64 - TextView::chunk_bits);
          inside |= L::bits(L::less(keys - V(least), V(most - least + 1))) << bit;
        }
      }
      kept[word] = inside & chosen[word];
    }
    return;
  }
#endif
  for (u64 word = 0; word < words; ++word) {
    u64 inside = 0;
    for (u64 rest = chosen[word]; rest != 0; rest &= rest - 1) {
      const auto bit = static_cast<u64>(__builtin_ctzll(rest));
      const u64 key = text.chunk((begin + word * 64 + bit) * text.width);
      inside |= (key - least <= most - least ? u64{1} : 0) << bit;
    }
    kept[word] = inside;
  }
}

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
