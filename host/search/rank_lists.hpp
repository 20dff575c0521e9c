// The ranges of ranks that a search gives.
#pragma once

#include <sufsync/index.hpp>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// The ranks of some patterns' hits. Each pattern has a list of ranges for each strand, by rank.
struct RankLists {
  u64 strands = 1;
  std::vector<Interval> ranges = {};
  std::vector<u64> ends = {};       // of each list; empty if each has one range
  std::vector<u8> mismatches = {};  // for each range; empty if the search is exact

  [[nodiscard]] u64 size() const { return ends.empty() ? ranges.size() : ends.size(); }
  /// Returns where a list starts in `ranges`. `list` may be size().
  [[nodiscard]] u64 start(u64 list) const {
    return ends.empty() || list == 0 ? list : ends[list - 1];
  }
  [[nodiscard]] u64 hits(u64 pattern) const {
    u64 total = 0;
    for (u64 i = start(pattern * strands); i < start((pattern + 1) * strands); ++i)
      total += ranges[i].size();
    return total;
  }
};

/// Some of one pattern's hits.
struct HitRange {
  Interval ranks;
  u64 strand, mismatches;
};
/// Hands on all of one pattern's ranges, in the same order each time that it is called.
using RangeSource = std::function<void(const std::function<void(const HitRange&)>&)>;

/// Takes the ranges of a batch's patterns, in order.
struct RangeReceiver {
  /// Takes the ranges of some patterns, from number `first` on.
  std::function<void(u64 first, const RankLists& lists)> lists;
  /// Takes the ranges of one pattern, which are too many to hold.
  std::function<void(u64 pattern, const RangeSource& source)> source;
};

}  // namespace sufsync::detail
