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

void add_suffixes(const IndexData& index, Neighbours& neighbours, Reporter& reporter) {
  reporter.start("comparing neighbours", index.view.n);
  for_chunks(index.view.n, u64{1} << 13, [&](u64 begin, u64 end) {
    std::vector<u64> positions(end - begin);
    std::iota(positions.begin(), positions.end(), begin);
    answer<u64>(index, Query::sa, positions, positions, {});
    const auto items = std::make_unique_for_overwrite<Keyed[]>(positions.size());
    for (u64 i = 0; i < positions.size(); ++i) items[i].value = positions[i] << 8;
    neighbours.add(begin, {items.get(), positions.size()}, false);
    reporter.advance(end - begin);
  });
}

}  // namespace sufsync::detail
