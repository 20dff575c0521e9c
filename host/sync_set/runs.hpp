// The runs of a text: maximal stretches of period at most tau / 3 and length at least 3 * tau - 1.
#pragma once

#include "host/sync_set/sync_set.hpp"

namespace sufsync::detail {

struct Run {
  U40 begin;
  U40 sync;       // the synchronizing position after it, which is 2 * tau - 1 before its end
  U40 sync_rank;  // of that suffix
  /// Where a copy of its root is. Once runs are sorted: a number that equal roots share.
  U40 root_name;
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

/// All but its sync_rank. `text` has a copy of the run's last periodic position at `copy`, with the
/// 3 * tau symbols from there.
Run describe_run(const TextView& text, u64 tau, u64 begin, u64 sync, u64 copy);

/// What runs take while they are sorted, and then with their range counts.
inline u64 run_bytes(u64 runs, u64 length) {
  return runs * (2 * sizeof(Run) + 2 * sizeof(Keyed)) + length / 2;
}

/// By root; then falling before rising; then in the order of their suffixes at `full`. The
/// context's text is the one that they were described from.
std::vector<Run> sort_runs(const Context& context, u64 tau, std::vector<Run> runs);

/// The runs of the context's text, sorted.
std::vector<Run> sorted_runs(const Context& context, const SyncSet& set, const Array<U40>& ranks);

}  // namespace sufsync::detail
