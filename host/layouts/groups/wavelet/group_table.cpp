#include "host/layouts/groups/wavelet/group_table.hpp"

#include "host/base/assertions.hpp"
#include "host/bits/bit_vector_builder.hpp"
#include "host/sort/suffix_sort.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 groups_a_task = u64{1} << 15;

/// Chooses one position of each group.
BitBuffer choose_members(u64 n, std::span<const Forest> forests, const PeriodicBuilder& periodic) {
  BitBuffer chosen(n);
  for_each_index(forests.size(), [&](u64 number) {
    const std::vector<Edge>& edges = forests[number].edges;
    const auto prefetch = [&](u64 i) { chosen.prefetch(edges[i].member - edges[i].first_delta); };
    for_prefetched(0, edges.size(), prefetch, [&](u64 i) {
      const u64 end = edges[i].member + 1 - edges[i].first_delta;
      for (u64 at = edges[i].member + 1 - edges[i].end_delta; at < end; at += 63) {
        chosen.put(at, low_mask(min_of(63, end - at)));
      }
    });
  });
  for_chunks(periodic.groups().size(), groups_a_task, [&](u64 begin, u64 end) {
    for (u64 i = begin; i < end; ++i) chosen.put(periodic.groups()[i].member, 1);
  });
  return chosen;
}

}  // namespace

/// Numbers and describes the groups, and returns them in suffix order.
Array<U40> GroupTable::sort(const Context& context, std::span<const Forest> forests,
                            const PeriodicBuilder& periodic, const ListBase& list_base, u64 tau) {
  const u64 count = total_counts(forests).groups + periodic.groups().size();
  context.reporter.start("sorting groups", count);
  const BitBuffer chosen = choose_members(context.text.size, forests, periodic);
  numbers_ = build_bit_vector(chosen, store_);

  // No group's prefix is a prefix of another's, so any one of its suffixes gives its place in the
  // order.
  Array<U40> order(count);
  const SuffixSort sort{{context.text, 3 * tau, {}}, chosen, count};
  sort.run(context, [&](const SortedBucket& bucket) {
    rank_positions(numbers_, bucket.items);
    u64 rank = bucket.first_rank;
    for (const Keyed& item : bucket.items) order[rank++] = item.key;
  });

  context.reporter.start("writing tables");
  groups_ = Array<Group>(count);
  for_each_index(forests.size(), [&](u64 number) {
    const std::vector<Edge>& edges = forests[number].edges;
    Range trie{0, forests[number].first_occurrence};
    const auto ahead = [&](u64 i) {
      prefetch_number(edges[min_of(i + lookahead, edges.size() - 1)]);
      prefetch(first_group(edges[i]));
    };
    for_prefetched(0, edges.size(), ahead, [&](u64 i) {
      if (edges[i].depth == 0) trie = {trie.end, trie.end + edges[i].size};
      u64 group = first_group(edges[i]);
      for (u16 delta = edges[i].first_delta; delta < edges[i].end_delta; ++delta) {
        groups_[group--] = {edges[i].size, list_base(trie.begin, edges[i].member, delta), delta};
      }
    });
  });
  for_chunks(periodic.groups().size(), groups_a_task, [&](u64 begin, u64 end) {
    for (u64 i = begin; i < end; ++i) {
      const PeriodicBuilder::Group& group = periodic.groups()[i];
      groups_[numbers_.rank(group.member)] = {group.size, i, static_cast<u16>(tau)};
    }
  });
  return order;
}

GroupTable::GroupTable(const Context& context, std::span<const Forest> forests,
                       PeriodicBuilder& periodic, const ListBase& list_base, Arrays arrays,
                       GroupView& view, Store& store) {
  const u64 tau = view.tau;
  const Array<U40> order = sort(context, forests, periodic, list_base, tau);
  const auto for_groups = [&](u64 begin, u64 end, const auto& visit) {
    for_prefetched(
        begin, end, [&](u64 i) { prefetch(order[i]); }, [&](u64 i) { visit(groups_[order[i]]); });
  };

  // A periodic group takes a record for each of its segments.
  std::vector<u64> first_ranks(ceil_div(order.size(), groups_a_task));
  std::vector<u64> first_records(first_ranks.size());
  for_chunks(order.size(), groups_a_task, [&](u64 begin, u64 end) {
    u64 ranks = 0;
    u64 records = 0;
    for_groups(begin, end, [&](const Group& group) {
      ranks += group.size;
      if (group.delta != tau) {
        ++records;
      } else {
        periodic.for_segments(periodic.groups()[group.list], [&](u64, u64) { ++records; });
      }
    });
    first_ranks[begin / groups_a_task] = ranks;
    first_records[begin / groups_a_task] = records;
  });
  const u64 rank_count = context.sorter.exclusive_scan(first_ranks);
  SUFSYNC_ASSERT(rank_count == context.text.size);  // Every suffix is in one group.
  const u64 record_count = context.sorter.exclusive_scan(first_records);

  const TrieCounts counts = total_counts(forests);
  const u64 index_width = width_below(std::max(counts.occurrences, periodic.segment_count()));
  const u64 width = index_width + width_of(tau);
  BitBuffer ends(arrays.sa ? context.text.size : 0);
  BitBuffer records(arrays.sa ? record_count * width : 0);
  for_chunks(order.size(), groups_a_task, [&](u64 begin, u64 end) {
    u64 rank = first_ranks[begin / groups_a_task];
    BitWriter record_writer(records, first_records[begin / groups_a_task] * width);
    BitWriter end_writer(ends, rank);
    const auto add_record = [&](u64 index, u64 delta, u64 size) {
      rank += size;
      if (!arrays.sa) return;
      record_writer.append(delta << index_width | (index & low_mask(index_width)), width);
      for (; size > 64; size -= 64) end_writer.append(0, 64);
      end_writer.append(u64{1} << (size - 1), size);
    };
    for_groups(begin, end, [&](Group& group) {
      const u64 size = std::exchange(group.size, rank);
      if (group.delta != tau) return add_record(group.list - rank, group.delta, size);
      periodic.place(periodic.groups()[group.list], rank);
      periodic.for_segments(periodic.groups()[group.list],
                            [&](u64 segment, u64 rows) { add_record(segment, tau, rows); });
    });
    context.reporter.advance(0);
  });
  if (!arrays.sa) return;
  view.group_ends = build_bit_vector(ends, store);
  view.groups = {store.keep(std::move(records)), width};
  view.list_index_width = index_width;
}

}  // namespace sufsync::detail
