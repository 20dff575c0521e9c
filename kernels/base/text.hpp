// The text as the builders read it: dense codes of equal width, from the high bits of each byte
// down. Comparing its bits is then comparing its symbols, whatever the alphabet.
#pragma once

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// Distinct symbols, with the records' separator.
inline constexpr u64 max_code_count = u64{1} << 32;

/// What the builders sort.
struct Keyed {
  u64 key, value;
};

struct TextView {
  /// One load yields this many bits at any offset, and it is whole bytes.
  static constexpr u64 chunk_bits = 56;
  /// The most symbols that one comparison takes.
  static constexpr u64 most_compared = 8000;
  /// Zero bytes on either side, enough for that, and for a block of the scans.
  static constexpr u64 padding = u64{1} << 15;

  const u8* data = nullptr;
  u64 size = 0;   // symbols
  u64 width = 1;  // bits for each

  /// The chunk_bits bits from `bit` on, as a number.
  SUFSYNC_HOST_INLINE u64 chunk(u64 bit) const {
    return (__builtin_bswap64(load_word(data + (bit >> 3))) << (bit & 7)) >> (64 - chunk_bits);
  }

  SUFSYNC_HOST_INLINE u64 operator[](u64 at) const {
    return chunk(at * width) >> (chunk_bits - width);
  }

  /// Two chunks from there, which may lie across two cache lines.
  SUFSYNC_HOST_INLINE void prefetch(u64 at) const {
    prefetch_line(data + at * width / 8);
    prefetch_line(data + at * width / 8 + 14);
  }

  /// How many bits agree from bits a and b on, up to `limit`.
  SUFSYNC_HOST_INLINE u64 common_bits(u64 a, u64 b, u64 limit) const {
    for (u64 done = 0; done < limit; done += chunk_bits) {
      const u64 differ = chunk(a + done) ^ chunk(b + done);
      if (differ != 0) return min_of(limit, done + leading_zeros(differ) - (64 - chunk_bits));
    }
    return limit;
  }

  SUFSYNC_HOST_INLINE bool same(u64 a, u64 b, u64 length) const {
    return common_bits(a * width, b * width, length * width) == length * width;
  }

  /// The same, where b is in another text of this width.
  SUFSYNC_HOST_INLINE bool same(u64 a, const TextView& other, u64 b, u64 length) const {
    const u64 bits = length * width;
    u64 differ = 0, done = 0;
    for (; done + chunk_bits < bits; done += chunk_bits)
      differ |= chunk(a * width + done) ^ other.chunk(b * width + done);
    const u64 last = chunk(a * width + done) ^ other.chunk(b * width + done);
    return (differ | last >> (done + chunk_bits - bits)) == 0;
  }

  /// The symbols from `begin`, which 8 divides. Its padding is the text around it.
  [[nodiscard]] TextView part(u64 begin, u64 count) const {
    return {data + begin / 8 * width, count, width};
  }

  /// Orders the `length` symbols at a and b as memcmp would. Past the end they are 0.
  SUFSYNC_HOST_INLINE int compare(u64 a, u64 b, u64 length) const {
    const u64 common = common_bits(a * width, b * width, length * width);
    if (common == length * width) return 0;
    return chunk(a * width + common) < chunk(b * width + common) ? -1 : 1;
  }

  /// How many symbols agree going back from just before a and b, up to `limit`, which is at most
  /// the smaller of them.
  SUFSYNC_HOST_INLINE u64 common_before(u64 a, u64 b, u64 limit) const {
    const TextView early{data - chunk_bits / 8, size, width};  // its chunks end where ours start
    for (u64 done = 0; done < limit * width; done += chunk_bits) {
      const u64 differ = early.chunk(a * width - done) ^ early.chunk(b * width - done);
      if (differ != 0) {
        const auto bits = static_cast<u32>(done) + static_cast<u32>(__builtin_ctzll(differ));
        return min_of(limit, bits / static_cast<u32>(width));
      }
    }
    return limit;
  }
};

}  // namespace sufsync::detail
