// Sorts a chosen set of suffixes in bounded memory, and hands them out a bucket at a time.
#pragma once

#include "host/base/bit_buffer.hpp"
#include "host/sort/context.hpp"
#include "host/sort/suffix_order.hpp"

namespace sufsync::detail {

struct SortedBucket {
  u64 first_rank;               // among the chosen suffixes
  std::span<Keyed> items;       // see position_of. The keys are the receiver's to use.
  std::span<const Range> ties;  // No tie crosses buckets.
};

struct SuffixSort {
  /// What a pass holds for each of its suffixes.
  static constexpr u64 item_bytes = 12;

  /// The most that a sort in a text of n symbols holds besides its pass.
  static u64 overhead(u64 n);

  SuffixOrder order;
  const BitBuffer& chosen;  // a bit for each position of the text
  u64 count;                // its ones
  /// Lets a pass clear the bits of its suffixes, so that later ones need not look at them.
  bool may_clear = false;
  /// What the receiver writes for each suffix, to memory that is planned for but untouched so far.
  /// Early passes borrow that room.
  u64 output_bits = 0;

  /// Calls `receive` once for each bucket that is not empty, on many threads and in no order.
  /// Advances the reporter by `count` in all.
  void run(const Context& context, const std::function<void(const SortedBucket&)>& receive) const;
};

}  // namespace sufsync::detail
