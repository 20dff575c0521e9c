// Bounded views of an index's parts. Every read of a kernel goes through Bytes::seek, which clamps
// it, so that no file can make a query read out of bounds.
#pragma once

#include "kernels/base/lanes.hpp"

namespace sufsync::detail {

/// The widest field that one 64-bit load holds at any bit offset.
inline constexpr u64 max_field_width = 57;

/// A kernel may read this many bytes from a clamped offset, so every part of an index ends in this
/// many spare bytes.
inline constexpr u64 part_slack = 64;

/// A field that has been found and prefetched, but not yet read.
template <class L>
struct Cursor {
  typename L::V byte, shift;
};

struct Bytes {
  const u8* data = nullptr;
  u64 size = 0;  // without the slack

  template <class L>
  SUFSYNC_INLINE typename L::V clamp(const typename L::V& byte) const {
    return L::min(byte, typename L::V(size));
  }

  template <class L>
  SUFSYNC_INLINE Cursor<L> seek(const typename L::V& bit) const {
    return {clamp<L>(bit >> 3), bit & typename L::V(7)};
  }

  /// Starts to fetch the `span` bytes at a cursor, which lie in at most two cache lines.
  template <class L>
  SUFSYNC_INLINE void prefetch(const Cursor<L>& at, u64 span = 8) const {
    L::prefetch(data, at.byte, span);
  }

  /// Starts to fetch every line from one byte to another.
  SUFSYNC_INLINE void prefetch_between(u64 first, u64 last) const {
    for (u64 byte = first & ~u64{63}; byte <= min_of(last, size); byte += 64)
      prefetch_line(data + byte);
  }

  /// Reads from the cursor on. At least max_field_width bits of the result are valid, or all of a
  /// narrower lane's.
  template <class L>
  SUFSYNC_INLINE typename L::V read(const Cursor<L>& at) const {
    if constexpr (L::is_32_bits) {
      return L::read_field(data, at.byte, at.shift);
    } else {
      return L::shr(L::load(data, at.byte), at.shift);
    }
  }

  /// Reads two neighbouring fields, with one load if they fit in one. `Fits` promises that they do.
  template <class L, bool Fits = false, class V = typename L::V>
  SUFSYNC_INLINE void read_two(const Cursor<L>& at, u64 first_width, u64 second_width, V& first,
                               V& second) const {
    if constexpr (L::is_32_bits) {
      static_assert(Fits);
      L::read_fields(data, at.byte, at.shift, first_width, first, second);
    } else if (Fits || first_width + second_width <= max_field_width) {
      first = read<L>(at);
      second = L::shr(first, V(first_width));
    } else {
      first = read<L>(at);
      const V bit = at.shift + V(first_width);
      second = read<L>({at.byte + (bit >> 3), bit & V(7)});  // It lies in the slack at worst.
    }
    first = first & V(low_mask(first_width));
    second = second & V(low_mask(second_width));
  }
};

/// An array of numbers that all have one width. Bits count from the low end of each byte.
struct Packed {
  Bytes bytes;
  u64 width = 0;

  SUFSYNC_INLINE u64 mask() const { return low_mask(width); }

  template <class L>
  SUFSYNC_INLINE Cursor<L> seek(const typename L::V& index) const {
    return bytes.seek<L>(L::mul(index, typename L::V(width)));
  }

  /// Finds an entry and starts to fetch it, along with the rest of the `span` bytes there.
  template <class L>
  SUFSYNC_INLINE Cursor<L> fetch(const typename L::V& index, u64 span = 8) const {
    const Cursor<L> at = seek<L>(index);
    bytes.prefetch<L>(at, span);
    return at;
  }

  template <class L>
  SUFSYNC_INLINE typename L::V read(const Cursor<L>& at) const {
    return bytes.read<L>(at) & typename L::V(mask());
  }

  template <class L = OneLane>
  SUFSYNC_INLINE typename L::V get(const typename L::V& index) const {
    return read<L>(seek<L>(index));
  }

  /// Each view lists its fields once, in `visit`. Saving, opening, uploading and sizing all use
  /// that list. A number is listed with its least and greatest value, and a file that has another
  /// is refused.
  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.part("", bytes);
    visitor.number("width", width, 0, max_field_width);
  }
};

}  // namespace sufsync::detail
