// Index::mems, mems_in_parts and locate_mems.
#include "host/search/exact.hpp"
#include "host/search/hits.hpp"
#include "host/search/smems.hpp"

namespace sufsync {
namespace detail {
namespace {

/// Returns the ranks of every spelling of each match, on both strands. Matches of equal length and
/// ranks are one string, which is searched for once.
RankLists lists_of_spellings(const Search& search, const Patterns& patterns,
                             std::span<const Mem> mems) {
  Patterns parts;
  std::vector<u64> numbers;  // among those, of each match
  std::map<std::array<u64, 3>, u64> known;
  for (const Mem& mem : mems) {
    if (mem.pattern >= patterns.size() || mem.begin > mem.end ||
        mem.end > patterns[mem.pattern].size())
      throw UsageError("a match is not of these patterns");
    const bool is_forward = mem.forward.size() != 0;
    const Interval ranks = is_forward ? mem.forward : mem.reverse;
    const std::array key{mem.end - mem.begin, ranks.begin, u64{is_forward}};
    numbers.push_back(ranks.size() == 0 ? parts.size()
                                        : known.emplace(key, parts.size()).first->second);
    if (numbers.back() == parts.size())
      parts.add(patterns[mem.pattern].subspan(mem.begin, mem.end - mem.begin));
  }
  const RankLists distinct = find_lists(search, parts);
  RankLists lists{2};
  for (const u64 number : numbers) {
    for (const u64 list : {2 * number, 2 * number + 1}) {
      for (u64 i = distinct.start(list); i < distinct.start(list + 1); ++i)
        lists.ranges.push_back(distinct.ranges[i]);
      lists.ends.push_back(lists.ranges.size());
    }
  }
  return lists;
}

}  // namespace
}  // namespace detail

using detail::u64;

void Index::mems_in_parts(const Patterns& patterns, const MemParts& receive, u64 min_length,
                          const QueryOptions& how) const {
  const detail::Search search = match_search(*data_, patterns, min_length, how, "mems");
  // Matches that are short enough to be accidents end nearly everywhere, and take much memory.
  const u64 symbols_a_tile = u64{1} << (min_length < search.length_by_chance() ? 15 : 20);
  for (u64 first = 0, count = 0; first < patterns.size(); first += count) {
    std::vector<std::vector<Mem>> tiles;
    search.on_threads([&] {
      const u64 grain = detail::patterns_a_tile(patterns, symbols_a_tile);
      count = detail::min_of(patterns.size() - first, 8 * grain * detail::thread_count());
      tiles = detail::map_chunks(count, grain, [&](u64 begin, u64 end) {
        std::vector<Mem> found =
            find_smems(search, patterns, {first + begin, first + end}, min_length);
        for (Mem& mem : found) mem.pattern += first + begin;
        if (!search.has_spellings()) return found;
        const detail::RankLists lists = detail::lists_of_spellings(search, patterns, found);
        for (u64 i = 0; i < found.size(); ++i) found[i].count = lists.hits(i);
        return found;
      });
    });
    for (const std::vector<Mem>& tile : tiles) {
      if (!tile.empty()) receive(tile);
    }
  }
}

std::vector<Mem> Index::mems(const Patterns& patterns, u64 min_length,
                             const QueryOptions& how) const {
  std::vector<Mem> all;
  const auto keep = [&](std::span<const Mem> some) {
    all.insert(all.end(), some.begin(), some.end());
  };
  mems_in_parts(patterns, keep, min_length, how);
  return all;
}

void Index::locate_mems(const Patterns& patterns, std::span<const Mem> mems,
                        const StrandHits& receive, u64 limit, const QueryOptions& how) const {
  const QueryOptions exact{how.threads, how.backend, how.strand};
  const detail::Needs needs{.query = "mems with positions",
                            .arrays = {true, false},
                            .strands = detail::StrandRule::as_in_mems,
                            .takes_devices = true};
  detail::RankLists lists{2};
  if (check_query(*data_, exact, needs) && !data_->strands().twins().empty()) {
    lists = detail::lists_of_spellings({*data_, exact, needs, mems.size()}, patterns, mems);
  } else {
    for (const Mem& mem : mems) lists.ranges.insert(lists.ranges.end(), {mem.forward, mem.reverse});
    const auto is_outside = [&](Interval ranks) {
      return ranks.begin > ranks.end || ranks.end > size();
    };
    if (std::ranges::any_of(lists.ranges, is_outside))
      throw UsageError("a match is not of this index");
  }
  locate_lists(*data_, 0, lists, detail::whole_hits(receive), {limit, false}, how);
}

}  // namespace sufsync
