// The periodic runs of a text: the maximal stretches that have a period of at most tau / 3, and a
// length of at least 3 * tau - 1. kernels/sync/periodic.hpp defines roots, anchors, and what it
// means for a run to rise.
#pragma once

#include "host/sync_set/sync_set.hpp"

namespace sufsync::detail {

struct PeriodicRun {
  U40 begin;
  U40 sync;       // the synchronizing position after it, which is 2 * tau - 1 before its end
  U40 sync_rank;  // the rank of that position among the synchronizing ones
  /// Before the runs are sorted, this is the position of a copy of the root. Afterwards it is a
  /// number that equal roots share.
  U40 root_name;
  u16 period;
  u16 head;  // symbols before the first whole copy of the root, the period's least rotation
  u16 tail;  // symbols after the last
  bool rises;

  [[nodiscard]] u64 root() const { return begin + head; }
  [[nodiscard]] u64 full(u64 tau) const { return sync + 2 * tau - 1 - tail; }
  /// The run's periodic positions are begin..stop, half-open.
  [[nodiscard]] u64 stop(u64 tau) const { return sync + 1 - tau; }
  /// Returns a position that is in step with the root, and less than one period past the last
  /// periodic position.
  [[nodiscard]] u64 anchor(u64 tau) const { return full(tau) + period - 3 * tau; }
};

/// Fills in every field of a run but sync_rank. `text` must have, at `copy`, the 3 * tau symbols
/// that start at the run's last periodic position.
PeriodicRun describe_periodic_run(const TextView& text, u64 tau, u64 begin, u64 sync, u64 copy);

/// Returns the bytes that this many runs of this total length take while they are sorted, and then
/// with their range counts.
inline u64 periodic_run_bytes(u64 runs, u64 length) {
  return runs * (2 * sizeof(PeriodicRun) + 2 * sizeof(Keyed)) + length / 2;
}

/// Sorts runs by their roots. Among those of one root, falling runs come before rising ones, and
/// then they are in the order of their suffixes at full(). The context's text must be the one that
/// they were described from.
std::vector<PeriodicRun> sort_periodic_runs(const Context& context, u64 tau,
                                            std::vector<PeriodicRun> runs);

/// Finds the periodic runs of the context's text, and sorts them.
std::vector<PeriodicRun> find_periodic_runs(const Context& context, const SyncSet& set,
                                            const Array<U40>& ranks);

}  // namespace sufsync::detail
