// Computes the BWT and its samples without ever holding a suffix array.
#pragma once

#include "host/sync_set/periodic_builder.hpp"

namespace sufsync::detail {

struct Bwt {
  /// The sampled rows of a stretch of ranks, in order.
  struct Samples {
    u64 first_row, end_row;
    u64 first;  // in `positions`
    u64 count;
  };

  /// Of `marks` and `positions`.
  static double sample_bytes(u64 n, u64 stride) {
    const u64 count = ceil_div(n, stride);
    return static_cast<double>(n + count * width_below(count)) / 8;
  }

  BitBuffer symbols;    // the code before each row's suffix, at the text's width
  u64 first_row = 0;    // of position 0, whose entry in `symbols` is 0
  u64 last_row = 0;     // of position n - 1
  BitBuffer marks;      // the rows whose positions the stride divides
  BitBuffer positions;  // those positions divided by the stride, as they came
  u64 position_width = 0;
  std::vector<Samples> stretches;  // by row
};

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
  Array<U40> ranks;
  std::vector<Run> runs;
};

RankedSyncSet rank_sync_set(const Context& context, SyncSet set);

Bwt sort_bwt(const Context& context, RankedSyncSet set, u64 stride);

}  // namespace sufsync::detail
