// The text as the builders read it: dense codes of equal width, from the high bits of each byte
// down. Comparing its bits is then comparing its symbols, whatever the alphabet.
#pragma once

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// Distinct symbols, with the records' separator.
inline constexpr u64 max_code_count = u64{1} << 32;

/// An item that the builders sort by its key.
struct Keyed {
  u64 key, value;
};

struct TextView {
  /// The bits in a *chunk*: the most whole bytes that one load yields at any bit offset.
  static constexpr u64 chunk_bits = 56;
  /// The most symbols that one comparison takes.
  static constexpr u64 most_compared = 8000;
  /// The number of zero bytes before and after the text. It is enough for the longest comparison,
  /// and for one block of a scan.
  static constexpr u64 padding = u64{1} << 15;

  const u8* data = nullptr;
  u64 size = 0;   // symbols
  u64 width = 1;  // bits for each

  /// Returns the chunk_bits bits from `bit` on, as a number.
  SUFSYNC_HOST_INLINE u64 chunk(u64 bit) const {
    return (__builtin_bswap64(load_word(data + (bit >> 3))) << (bit & 7)) >> (64 - chunk_bits);
  }

  /// Returns a view for reading backward: its chunk at any bit ends where this view's starts.
  SUFSYNC_HOST_INLINE TextView one_chunk_early() const {
    return {data - chunk_bits / 8, size, width};
  }

  SUFSYNC_HOST_INLINE u64 operator[](u64 at) const {
    return chunk(at * width) >> (chunk_bits - width);
  }

  /// Starts to fetch the two chunks from a position on, which may lie in two cache lines.
  SUFSYNC_HOST_INLINE void prefetch(u64 at) const {
    prefetch_line(data + at * width / 8);
    prefetch_line(data + at * width / 8 + 14);
  }

  /// Counts the bits that agree from bit a and bit b on, up to `limit`.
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

  /// Whether the `length` symbols at a equal those at b in another text of the same width.
  SUFSYNC_HOST_INLINE bool same(u64 a, const TextView& other, u64 b, u64 length) const {
    const u64 bits = length * width;
    u64 differ = 0, done = 0;
    for (; done + chunk_bits < bits; done += chunk_bits)
      differ |= chunk(a * width + done) ^ other.chunk(b * width + done);
    const u64 last = chunk(a * width + done) ^ other.chunk(b * width + done);
    return (differ | last >> (done + chunk_bits - bits)) == 0;
  }

  /// Returns a view of `count` symbols from `begin`, which must be a multiple of 8. The text around
  /// them serves as its padding.
  [[nodiscard]] TextView part(u64 begin, u64 count) const {
    return {data + begin / 8 * width, count, width};
  }

  /// Orders the `length` symbols at a and b as memcmp would. Past the end they are 0.
  SUFSYNC_HOST_INLINE int compare(u64 a, u64 b, u64 length) const {
    const u64 common = common_bits(a * width, b * width, length * width);
    if (common == length * width) return 0;
    return chunk(a * width + common) < chunk(b * width + common) ? -1 : 1;
  }

  /// Counts the symbols that agree going backward from just before a and b, up to `limit`. The
  /// limit is at most the smaller of a and b.
  SUFSYNC_HOST_INLINE u64 common_before(u64 a, u64 b, u64 limit) const {
    const TextView early = one_chunk_early();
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
