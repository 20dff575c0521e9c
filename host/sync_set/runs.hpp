// The runs of a text: maximal stretches of period at most tau / 3 and length at least 3 * tau - 1.
#pragma once

#include "host/sync_set/sync_set.hpp"

namespace sufsync::detail {

struct Run {
  U40 begin;
  U40 sync;       // the synchronizing position after it, which is 2 * tau - 1 before its end
  U40 sync_rank;  // of that suffix
  u16 period;
  u16 head;  // symbols before the first whole copy of the root, the period's least rotation
  u16 tail;  // symbols after the last
  bool rises;

  [[nodiscard]] u64 root() const { return begin + head; }
  [[nodiscard]] u64 full(u64 tau) const { return sync + 2 * tau - 1 - tail; }
  /// The run's periodic positions are begin..stop, half-open.
  [[nodiscard]] u64 stop(u64 tau) const { return sync + 1 - tau; }
  /// Under one period past the last periodic position, and in step with the root.
  [[nodiscard]] u64 anchor(u64 tau) const { return full(tau) + period - 3 * tau; }
};

/// The runs by root; then falling before rising; then in the order of their suffixes at `full`.
std::vector<Run> sorted_runs(const Context& context, const SyncSet& set, const Array<U40>& ranks);

}  // namespace sufsync::detail
