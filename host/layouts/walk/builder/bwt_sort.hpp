// Computes the BWT and its samples without ever holding a suffix array.
#pragma once

#include "host/layouts/walk/builder/bwt.hpp"
#include "host/sync_set/periodic_builder.hpp"

namespace sufsync::detail {

/// The synchronizing set that the sort uses. Short periods make one dense, so then tau is raised
/// until they are runs.
SyncSet sparse_sync_set(const Context& context);

/// The most positions that it has on a text with no such periods.
u64 usual_sync_positions(const TextView& text);

struct RankedSyncSet {
  u64 tau;
  BitBuffer bits;
  Store store;
  Marks marks;
  Array<U40> positions, ranks;
  std::vector<Run> runs;
};

RankedSyncSet rank_sync_set(const Context& context, SyncSet set);

Bwt sort_bwt(const Context& context, RankedSyncSet set, u64 stride);

}  // namespace sufsync::detail
