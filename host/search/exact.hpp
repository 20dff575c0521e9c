// Exact search for a batch of patterns, on all threads or on a device.
#pragma once

#include "host/search/exact_tile.hpp"
#include "host/search/rank_lists.hpp"

namespace sufsync::detail {

struct DeviceTimes;

/// Finds the ranks of each list, or {0, 0} if it is absent. With Want::count only their sizes are
/// right. The search must have no spellings.
void find_exact(const Search& search, const Patterns& patterns, Want want, const TileRanks& receive,
                DeviceTimes* times = nullptr);

/// Returns the ranks of each list, in every spelling.
RankLists find_lists(const Search& search, const Patterns& patterns);

}  // namespace sufsync::detail
