// The occurrences of every window of a batch of patterns, in a file or a folder, on all threads.
// `cover`, `windows` and the repeats of both strands are built on this.
#pragma once

#include "host/search/windows/groups.hpp"

namespace sufsync::detail {

/// Consecutive windows that occur, and that have the same count and the same holders. So may the
/// next run.
struct WindowRun {
  u64 pattern;
  Interval starts;
  u64 count;
  std::span<const u64> holders;  // in no order
};

using TakeRun = std::function<void(const WindowRun&)>;

/// Calls `take` with the runs in order, on this thread and in bounded memory. Strands and N are as
/// in `mems`.
void find_window_runs(const IndexData& index, const Patterns& patterns, const WindowNeeds& needs,
                      const QueryOptions& how, const TakeRun& take);

}  // namespace sufsync::detail
