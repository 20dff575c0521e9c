// A run-length BWT, for the steps of a backward search.
//
// A step takes a row x and a code c to the first rank of c, plus the c's in the BWT before row x.
// Each code has its own list of runs. Its rows are cut into buckets, which are sized to hold about
// eight:
//
// - `letters` has two words for each code: its first bucket, above 8 bits of shift, and where its
//   entries start.
// - `buckets` has two numbers for each bucket and one more: the code's entries before it, and the
//   step from its first row.
// - `entries` has each bucket's runs, which are cut at its ends. First comes each run's first row
//   in the bucket, its low, and then for each the c's in the bucket up to the run's end. A low
//   takes `shift` bits and a count one more, or both take 16 where that wastes little.
#pragma once

#include "kernels/base/packed.hpp"

namespace sufsync::detail {

struct RunLengthBwt {
  static constexpr u64 most_shift = (max_field_width - 1) / 2;
  static constexpr u64 letter_bytes = 16;
  static constexpr u64 least_short_shift = 11, short_shifts = 5;

  /// Whether the entries take 16 bits, so that a bucket's lows can be compared at once.
  static SUFSYNC_INLINE bool has_short_entries(u64 shift) {
    return shift - least_short_shift < short_shifts;
  }
  static SUFSYNC_INLINE u64 low_width(u64 shift) { return has_short_entries(shift) ? 16 : shift; }
  static SUFSYNC_INLINE u64 entry_width(u64 shift) {
    return has_short_entries(shift) ? 32 : 2 * shift + 1;
  }

  u64 rows = 0, runs = 0;
  Bytes letters;
  Packed buckets;
  Bytes entries;

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.number("rows", rows, 0, ~u64{0});
    visitor.number("runs", runs, 0, ~u64{0});
    visitor.part("letters", letters);
    visitor.child("buckets", buckets);
    visitor.part("entries", entries);
  }
};

}  // namespace sufsync::detail
