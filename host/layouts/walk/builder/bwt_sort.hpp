// Computes the BWT and its samples without ever holding a suffix array.
#pragma once

#include "host/layouts/walk/builder/bwt.hpp"
#include "host/sync_set/periodic_builder.hpp"

namespace sufsync::detail {

/// Returns the synchronizing set that the sort uses. Stretches of short period make a set dense, so
/// tau is raised until those count as periodic runs.
SyncSet sparse_sync_set(const Context& context);

/// Returns the most positions that the set has on a text without such stretches.
u64 usual_sync_positions(const TextView& text);

struct RankedSyncSet {
  u64 tau;
  BitBuffer bits;
  Store store;
  BitVector ranked;
  Array<U40> positions, ranks;
  std::vector<PeriodicRun> runs;
};

RankedSyncSet rank_sync_set(const Context& context, SyncSet set);

Bwt sort_bwt(const Context& context, RankedSyncSet set, u64 stride);

}  // namespace sufsync::detail
