#include "host/queries/hits.hpp"

#include <numeric>

#include "host/device/backends.hpp"
#include "host/queries/query.hpp"
#include "host/sort/position_sort.hpp"

namespace sufsync::detail {

void find_hits(const IndexData& index, Backend backend, std::span<const Interval> ranges,
               std::span<const u64> starts, std::span<u64> positions) {
  const Engine engine = engine_for(backend);
  const auto own = [&](u64 i) { return positions.subspan(starts[i], starts[i + 1] - starts[i]); };
  if (!index.view.structure->reads_ranges(Query::sa) || engine.device != nullptr) {
    for (u64 i = 0; i < ranges.size(); ++i)
      std::iota(own(i).begin(), own(i).end(), ranges[i].begin);
    answer<u64>(index, Query::sa, positions, positions, {0, backend});
  } else {
    for_chunks(positions.size(), u64{1} << 14, [&](u64 begin, u64 end) {
      std::vector<Consecutive> runs;
      auto i = static_cast<u64>(std::ranges::upper_bound(starts, begin) - starts.begin()) - 1;
      for (; starts[i] < end; ++i) {
        const u64 from = std::max(begin, starts[i]);
        runs.push_back({ranges[i].begin + from - starts[i], min_of(end, starts[i + 1]) - from,
                        positions.data() + from});
      }
      index.view.structure->answer_ranges(engine.routines, Query::sa, runs);
    });
  }
  for_chunks(ranges.size(), 256, [&](u64 begin, u64 end) {
    PositionSorter sorter(engine.routines);
    for (u64 i = begin; i < end; ++i) sorter.sort(own(i));
  });
}

void locate_lists(const IndexData& index, const RankLists& lists, const Index::StrandHits& receive,
                  u64 limit, const QueryOptions& how) {
  constexpr u64 most_hits = u64{1} << 19;  // are held at once, or those of one pattern
  const u64 strands = lists.strands;
  Array<u64> hits;
  for (u64 first = 0, end = 0; first < lists.size(); first = end) {
    std::vector<u64> starts{0};
    for (; starts.back() < most_hits && end < lists.size(); end += strands) {
      const u64 before = starts.back();
      for (u64 i = lists.start(end); i < lists.start(end + strands); ++i)
        starts.push_back(starts.back() +
                         min_of(lists.ranges[i].size(), limit - (starts.back() - before)));
    }
    hits.reserve(starts.back());
    const std::span<u64> all(hits.data(), starts.back());
    const u64 origin = lists.start(first);
    with_threads(how.threads, [&] {
      find_hits(index, how.backend, std::span(lists.ranges).subspan(origin, starts.size() - 1),
                starts, all);
    });
    const auto sorted = [&](u64 list) {
      const u64 begin = lists.start(list) - origin, stop = lists.start(list + 1) - origin;
      const std::span<u64> own = all.subspan(starts[begin], starts[stop] - starts[begin]);
      if (stop - begin > 1) std::ranges::sort(own);
      return own;
    };
    for (u64 list = first; list < end; list += strands)
      receive(list / strands, sorted(list), strands == 2 ? sorted(list + 1) : std::span<u64>());
  }
}

}  // namespace sufsync::detail
