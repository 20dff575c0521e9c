#include "host/sync_set/runs.hpp"

#include "host/bits/marks_builder.hpp"
#include "host/sort/suffix_sort.hpp"

namespace sufsync::detail {
namespace {

Run describe_run(const TextView& text, u64 tau, u64 begin, u64 sync, u64 sync_rank) {
  const u64 end = sync + 2 * tau - 1;
  const u64 period = run_period(text, tau, begin);
  u64 root = begin;
  for (u64 at = begin + 1; at < begin + period; ++at) {
    if (text.compare(at, root, period) < 0) root = at;
  }
  return {begin,
          sync,
          sync_rank,
          static_cast<u16>(period),
          static_cast<u16>(root - begin),
          static_cast<u16>((end - root) % period),
          run_rises(text, end, period)};
}

}  // namespace

std::vector<Run> sorted_runs(const Context& context, const SyncSet& set, const Array<U40>& ranks) {
  const u64 tau = set.tau;
  std::atomic<u64> bytes = 0;
  for_chunks(set.size(), u64{1} << 16, [&](u64 begin, u64 end) {
    u64 sum = 0;  // for the runs, their sorted copy and their range counts
    for (u64 k = begin; k < end; ++k) {
      if (set.has_run(k)) sum += 3 * sizeof(Run) + (set.positions[k] - set.phrase_start(k)) / 2;
    }
    bytes += sum;
  });
  context.memory.add(bytes);
  const std::vector<Run> runs = collect_chunks(set.size(), u64{1} << 14, [&](u64 begin, u64 end) {
    std::vector<Run> found;
    for (u64 k = begin; k < end; ++k) {
      if (!set.has_run(k)) continue;
      found.push_back(
          describe_run(context.text, tau, set.phrase_start(k), set.positions[k], ranks[k]));
    }
    return found;
  });
  context.reporter.start("sorting runs", runs.size());
  if (runs.empty()) return {};

  const BitBuffer roots(context.text.size);
  for_chunks(runs.size(), u64{1} << 14, [&](u64 begin, u64 end) {
    for (u64 i = begin; i < end; ++i) roots.put(runs[i].root(), 1);
  });
  Store store;
  const Marks numbers = build_marks(roots, store);
  const auto by_end = [&](std::span<Keyed> items) {
    rank_positions(numbers, items);
    for (Keyed& item : items) {
      const Run& run = runs[item.key];
      item.key = (run.rises ? 2 * max_tau - run.tail : run.tail) << 40 | run.sync_rank;
    }
  };
  std::vector<Run> sorted(runs.size());
  const SuffixSort sort{{context.text, tau, by_end}, roots, runs.size()};
  sort.run(context, [&](const SortedBucket& bucket) {
    rank_positions(numbers, bucket.items);
    u64 rank = bucket.first_rank;
    for (const Keyed& item : bucket.items) sorted[rank++] = runs[item.key];
  });
  return sorted;
}

}  // namespace sufsync::detail
