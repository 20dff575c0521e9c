// From ranges of ranks to their positions.
#pragma once

#include "host/index/index_data.hpp"

namespace sufsync::detail {

/// Range i's positions go to `positions`, from starts[i] to starts[i + 1]. They are those of its
/// first ranks, sorted. It works in parallel.
void find_hits(const IndexData& index, Backend backend, std::span<const Interval> ranges,
               std::span<const u64> starts, std::span<u64> positions);

/// The ranks of some patterns' hits. Each pattern has a list of ranges for each strand.
struct RankLists {
  u64 strands = 1;
  std::vector<Interval> ranges;
  std::vector<u64> ends;  // of each list; empty if each has one range

  [[nodiscard]] u64 size() const { return ends.empty() ? ranges.size() : ends.size(); }
  /// Where a list starts in `ranges`. It may be size().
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

/// Index::locate_by_strand, once the ranks are known.
void locate_lists(const IndexData& index, const RankLists& lists, const Index::StrandHits& receive,
                  u64 limit, const QueryOptions& how);

}  // namespace sufsync::detail
