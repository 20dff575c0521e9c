// Sorts a chosen set of suffixes in bounded memory, and hands them out a bucket at a time.
#pragma once

#include "host/base/bit_buffer.hpp"
#include "host/sort/context.hpp"
#include "host/sort/suffix_order.hpp"

namespace sufsync::detail {

struct SortedBucket {
  u64 first_rank;  // among the chosen suffixes
  /// Position_of gives each one's position. The receiver may overwrite the keys.
  std::span<Keyed> items;
  std::span<const Range> ties;  // No tie crosses buckets.
};

struct SuffixSort {
  /// The bytes that a pass holds for each of its suffixes.
  static constexpr u64 item_bytes = 12;

  /// Returns the most bytes that a sort in a text of n symbols holds besides its pass.
  static u64 overhead(u64 n);

  SuffixOrder order;
  const BitBuffer& chosen;  // a bit for each position of the text
  u64 count;                // its ones
  /// If the caller no longer needs `chosen`, it may point this at the same bits. A pass then clears
  /// the bits of its suffixes, so that later passes need not look at them.
  BitBuffer* clearable = nullptr;
  /// How many bits the receiver writes for each suffix, to memory that is planned for but still
  /// untouched. Early passes borrow that room.
  u64 output_bits = 0;

  /// Calls `receive` once for each bucket that is not empty, on many threads and in no order.
  /// Advances the reporter by `count` in all.
  void run(const Context& context, const std::function<void(const SortedBucket&)>& receive) const;
};

}  // namespace sufsync::detail
