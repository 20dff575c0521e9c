// From ranges of ranks to their positions.
#pragma once

#include "host/base/progress.hpp"
#include "host/index/index_data.hpp"
#include "host/lcp/neighbours.hpp"

namespace sufsync::detail {

/// Range i's positions go to `positions`, from starts[i] to starts[i + 1]. They are those of its
/// first ranks, sorted. It works in parallel.
void find_hits(const IndexData& index, Backend backend, std::span<const Interval> ranges,
               std::span<const u64> starts, std::span<u64> positions);

/// Gives `neighbours` the positions of all ranks.
void add_suffixes(const IndexData& index, Neighbours& neighbours, Reporter& reporter);

}  // namespace sufsync::detail
