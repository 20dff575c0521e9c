// The valleys of a text (its LMS positions): those whose suffix is smaller than the suffixes at the
// positions on both sides. They are at most half of all, and mostly under a third.
#pragma once

#include "host/layouts/walk/builder/bwt_sort.hpp"
#include "host/sort/suffix_sort.hpp"

namespace sufsync::detail {

/// For codes that fit a byte.
struct Valleys {
  using Counts = std::array<u64, 256>;

  explicit Valleys(const TextView& text);

  BitBuffer bits;
  u64 count = 0;
  Counts valleys_of{}, positions_of{};  // by first code
};

/// Whether the runs of the text are few and short enough to be sorted as any other part of it is.
bool has_tame_runs(const TextView& text, const RankedSyncSet& set);

/// Calls `receive` as SuffixSort::run does. The runs are tame. It changes the valleys' bits.
void sort_valleys(const Context& context, RankedSyncSet set, const Valleys& valleys,
                  const std::function<void(const SortedBucket&)>& receive);

}  // namespace sufsync::detail
