// Compares a pattern's codes, of 32 bits each, with the packed text. Narrow codes of the text are
// spread over a vector, two to a lane. Wider ones meet the pattern's in a packed word.
#pragma once

#include "kernels/base/text.hpp"
#include "simd/lanes/lanes.hpp"

namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET {

/// As same_codes, a chunk of the text at a time.
SUFSYNC_INLINE u64 same_in_chunks(const TextView& text, u64 place, const u32* codes, u64 count) {
  const auto width = static_cast<u32>(text.width);
  const u64 most = static_cast<u32>(TextView::chunk_bits) / width;
  for (u64 done = 0; done < count; done += most) {
    const u64 size = min_of(most, count - done), at = count - done - size;
    u64 word = 0;
    for (u64 i = at; i < at + size; ++i) word = word << width | codes[i];
    const u64 bits =
        word ^ text.chunk((place + at) * width) >> (TextView::chunk_bits - size * width);
    if (bits != 0) return done + min_of(size - 1, static_cast<u32>(__builtin_ctzll(bits)) / width);
  }
  return count;
}

/// See SearchRoutines::same_codes.
inline u64 same_codes(const TextView& text, u64 place, const u32* codes, u64 count) {
  using L = Lanes<false>;
  using V = L::V;
  constexpr u64 block = 2 * L::size;
  const u64 width = text.width;
  if (L::size == 1 || count < block || block * width > TextView::chunk_bits)
    return same_in_chunks(text, place, codes, count);
  static constexpr u64 pair_ends[] = {2, 4, 6, 8, 10, 12, 14, 16};
  const V shifts = V(TextView::chunk_bits) - L::short_mul(L::read(pair_ends), V(width));
  const V mask(low_mask(width));
  for (u64 at = count; at != 0;) {
    at -= min_of(at, block);  // The last block may overlap the one before.
    const V pairs = L::shr(V(text.chunk((place + at) * width)), shifts);
    const V spread = (L::shr(pairs, V(width)) & mask) | (pairs & mask) << 32;
    V own;
    std::memcpy(static_cast<void*>(&own), codes + at, sizeof own);
    const u64 differ = L::bits(L::equal(spread, own)) ^ low_mask(L::size);
    if (differ == 0) continue;
    // Of the two codes in the last lane that differs, the second may still agree.
    const u64 second = at + 2 * floor_log2(differ) + 1;
    return count - 1 - second + u64{text[place + second] == codes[second]};
  }
  return count;
}

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
