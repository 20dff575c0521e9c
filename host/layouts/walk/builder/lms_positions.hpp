// The LMS (leftmost S-type) positions of a text: those whose suffix is smaller than the suffixes on
// both sides of it. They are at most half of all positions, and mostly under a third.
#pragma once

#include "host/layouts/walk/builder/bwt_sort.hpp"
#include "host/sort/suffix_sort.hpp"

namespace sufsync::detail {

/// The text's codes must fit in a byte.
struct LmsPositions {
  using Counts = std::array<u64, 256>;

  explicit LmsPositions(const TextView& text);

  BitBuffer bits;
  u64 count = 0;
  Counts lms_of{}, positions_of{};  // by first code
};

/// Whether the text's periodic runs are so few and short that they can be sorted like any other
/// part of it.
bool has_few_periodic_runs(const TextView& text, const RankedSyncSet& set);

/// Sorts the LMS suffixes, and calls `receive` as SuffixSort::run does. has_few_periodic_runs must
/// hold. It clears some of the bits of `lms`.
void sort_lms_suffixes(const Context& context, RankedSyncSet set, LmsPositions& lms,
                       const std::function<void(const SortedBucket&)>& receive);

}  // namespace sufsync::detail
