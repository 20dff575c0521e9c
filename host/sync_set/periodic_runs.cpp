#include "host/sync_set/periodic_runs.hpp"

#include "host/base/assertions.hpp"
#include "host/sort/suffix_sort.hpp"

namespace sufsync::detail {
namespace {

/// Replaces each item's key, which is where a root is, by that root's rank. The items are in the
/// order of their keys.
void rank_roots(const Context& context, u64 tau, std::span<Keyed> items) {
  BitBuffer roots(context.text.size);
  for (const Keyed& item : items) roots.put(item.key, 1);
  Array<U40> ranks(items.size());  // for the first item of each key
  Reporter silent;
  const u64 count = roots.count();
  const SuffixSort sort{{context.text, tau, {}}, roots, count};
  sort.run({context.text, context.sorter, silent, context.memory}, [&](const SortedBucket& bucket) {
    for (u64 i = 0; i < bucket.items.size(); ++i) bucket.items[i].key = i;
    for (const Range tie : bucket.ties) {
      for (u64 i = tie.begin; i < tie.end; ++i) bucket.items[i].key = tie.begin;
    }
    for (const Keyed& root : bucket.items) {
      const auto first = std::ranges::lower_bound(items, position_of(root), {}, &Keyed::key);
      ranks[static_cast<u64>(first - items.begin())] = bucket.first_rank + root.key;
    }
  });
  for (u64 i = 0, first = 0, key = items[0].key; i < items.size(); ++i) {
    if (std::exchange(key, items[i].key) != items[i].key) first = i;
    items[i].key = ranks[first];
  }
}

}  // namespace

PeriodicRun describe_periodic_run(const TextView& text, u64 tau, u64 begin, u64 sync, u64 copy) {
  const u64 period = period_at_position(text, tau, copy);
  u64 root = copy;
  for (u64 at = copy + 1; at < copy + period; ++at) {
    if (text.compare(at, root, period) < 0) root = at;
  }
  const u64 end = copy + 3 * tau - 1;
  return {begin,
          sync,
          0,
          root,
          static_cast<u16>(period),
          static_cast<u16>((sync - tau - begin + root - copy) % period),
          static_cast<u16>((end - root) % period),
          periodic_run_rises(text, end, period)};
}

std::vector<PeriodicRun> sort_periodic_runs(const Context& context, u64 tau,
                                            std::vector<PeriodicRun> runs) {
  context.reporter.start("sorting periodic runs");
  if (runs.empty()) return {};
  Array<Keyed> items(runs.size());
  const auto sort_by = [&](const auto& key_of) {
    Array<Keyed> scratch(runs.size());
    for_chunks(runs.size(), u64{1} << 14, [&](u64 begin, u64 end) {
      for (u64 i = begin; i < end; ++i) items[i].key = key_of(runs[items[i].value]);
    });
    context.sorter.sort(items.span(), scratch.data());
  };
  for (u64 i = 0; i < runs.size(); ++i) items[i].value = i;
  sort_by([](const PeriodicRun& run) { return u64{run.root_name}; });
  rank_roots(context, tau, items.span());
  for (const Keyed& item : items.span()) runs[item.value].root_name = item.key;
  sort_by([](const PeriodicRun& run) {
    return (run.rises ? 2 * max_tau - run.tail : run.tail) << position_bits | run.sync_rank;
  });
  sort_by([](const PeriodicRun& run) { return u64{run.root_name}; });
  std::vector<PeriodicRun> sorted(runs.size());
  for_chunks(runs.size(), u64{1} << 14, [&](u64 begin, u64 end) {
    for (u64 i = begin; i < end; ++i) sorted[i] = runs[items[i].value];
  });
  SUFSYNC_ASSERT(std::ranges::is_sorted(
      sorted, {}, [](const PeriodicRun& run) { return std::pair(u64{run.root_name}, run.rises); }));
  return sorted;
}

std::vector<PeriodicRun> find_periodic_runs(const Context& context, const SyncSet& set,
                                            const Array<U40>& ranks) {
  const u64 tau = set.tau;
  std::atomic<u64> bytes = 0;
  for_chunks(set.size(), u64{1} << 16, [&](u64 begin, u64 end) {
    u64 sum = 0;
    for (u64 k = begin; k < end; ++k) {
      if (set.has_periodic_run(k))
        sum += periodic_run_bytes(1, set.positions[k] - set.phrase_start(k));
    }
    bytes += sum;
  });
  context.memory.add(bytes);
  return sort_periodic_runs(
      context, tau, collect_chunks(set.size(), u64{1} << 14, [&](u64 begin, u64 end) {
        std::vector<PeriodicRun> found;
        for (u64 k = begin; k < end; ++k) {
          if (!set.has_periodic_run(k)) continue;
          const u64 sync = set.positions[k];
          found.push_back(
              describe_periodic_run(context.text, tau, set.phrase_start(k), sync, sync - tau));
          found.back().sync_rank = ranks[k];
        }
        return found;
      }));
}

}  // namespace sufsync::detail
