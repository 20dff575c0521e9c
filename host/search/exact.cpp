#include "host/search/exact.hpp"

#include "host/device/backends.hpp"
#include "host/search/device_search.hpp"
#include "host/search/spellings.hpp"

namespace sufsync::detail {

void find_exact(const Search& search, const Patterns& patterns, Want want, const TileRanks& receive,
                DeviceTimes* times) {
  SUFSYNC_ASSERT(!search.has_spellings());
  if (Device* device = engine_for(search.how.backend).device;
      device != nullptr && search.index.view.structure->has_steps())
    return search.on_threads([&] { find_on_device(search, *device, patterns, times, receive); });
  for_tiles(search, patterns, [&](Interval own) {
    const CodedPatterns coded(search, patterns, own);
    ExactTile tile(coded, search.index.view.n, want);
    search.find(tile.sought);
    for (u64 i = 0; i < tile.sought.size(); ++i) {
      if (tile.sought[i].is_found()) tile.ranks[tile.lists[i]] = tile.sought[i].ranks;
    }
    receive(own.begin, tile.ranks);
  });
}

RankLists find_lists(const Search& search, const Patterns& patterns) {
  RankLists lists{search.strands};
  if (!search.has_spellings()) {
    lists.ranges.resize(search.strands * patterns.size());
    find_exact(search, patterns, Want::ranks, [&](u64 first, std::span<const Interval> found) {
      std::ranges::copy(found, &lists.ranges[search.strands * first]);
    });
    return lists;
  }
  std::vector<std::vector<Interval>> found(2 * patterns.size());
  for_tiles(search, patterns, [&](Interval own) {
    const CodedPatterns coded(search, patterns, own);
    ExactTile tile(coded, search.index.view.n, Want::ranks);
    const auto keep = [&](u64 list, Interval ranks) {
      if (ranks.size() != 0) found[2 * own.begin + list].push_back(ranks);
    };
    for (u64 list = 0; list < coded.lists(); ++list) keep(list, tile.ranks[list]);
    find_spellings(search.finder(), search.routines, search.index.strands(), tile.sought,
                   [&](u64 i, Interval ranks) { keep(tile.lists[i], ranks); });
  });
  for (std::vector<Interval>& own : found) {
    std::ranges::sort(own, {}, &Interval::begin);
    lists.ranges.insert(lists.ranges.end(), own.begin(), own.end());
    lists.ends.push_back(lists.ranges.size());
  }
  return lists;
}

}  // namespace sufsync::detail
