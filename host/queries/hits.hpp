// From the ranks of patterns to their positions, in order.
#pragma once

#include "host/index/index_data.hpp"

namespace sufsync::detail {

/// Range i's positions go to `positions`, from starts[i] to starts[i + 1]. They are those of its
/// first ranks, sorted. It works in parallel.
void find_hits(const IndexData& index, Backend backend, std::span<const Interval> ranges,
               std::span<const u64> starts, std::span<u64> positions);

}  // namespace sufsync::detail
