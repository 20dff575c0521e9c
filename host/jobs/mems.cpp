// Index::mems, mems_in_parts and locate_mems.
#include "host/access/shards.hpp"
#include "host/search/exact.hpp"
#include "host/search/hits.hpp"
#include "host/search/smems.hpp"

namespace sufsync {
namespace detail {
namespace {

std::span<const u32> symbols_of_match(const Patterns& patterns, const Mem& mem) {
  if (mem.pattern >= patterns.size() || mem.begin > mem.end ||
      mem.end > patterns[mem.pattern].size())
    throw UsageError("a match is not of these patterns");
  return patterns[mem.pattern].subspan(mem.begin, mem.end - mem.begin);
}

/// Returns the ranks of every spelling of each match, on both strands. Matches of equal length and
/// ranks are one string, which is searched for once.
RankLists lists_of_spellings(const Search& search, const Patterns& patterns,
                             std::span<const Mem> mems) {
  Patterns parts;
  std::vector<u64> numbers;  // among those, of each match
  std::map<std::array<u64, 3>, u64> known;
  for (const Mem& mem : mems) {
    const std::span<const u32> symbols = symbols_of_match(patterns, mem);
    const bool is_forward = mem.forward.size() != 0;
    const Interval ranks = is_forward ? mem.forward : mem.reverse;
    const std::array key{mem.end - mem.begin, ranks.begin, u64{is_forward}};
    numbers.push_back(ranks.size() == 0 ? parts.size()
                                        : known.emplace(key, parts.size()).first->second);
    if (numbers.back() == parts.size()) parts.add(symbols);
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

/// A row is a match: its begin, its end and its count.
const ShardJob mems_job("mems", [](const Index& shard, const Question& question, const Emit& emit) {
  RowWriter rows(emit);
  const auto add = [&](std::span<const Mem> mems) {
    for (const Mem& mem : mems) rows.add(mem.pattern, mem.begin, mem.end, mem.count);
  };
  shard.mems_in_parts(*question.patterns, add, question.numbers.at(0), question.how);
  rows.flush();
});

/// Both lists are in order, and in each no match lies inside another. So it is with the result.
void merge_matches(std::span<const Mem> some, std::span<const Mem> others, std::vector<Mem>& all) {
  const auto key = [](const Mem& mem) { return std::pair(mem.begin, ~mem.end); };
  for (all.clear(); !some.empty() || !others.empty();) {
    auto& from = others.empty() || (!some.empty() && key(some[0]) < key(others[0])) ? some : others;
    const Mem& mem = from[0];
    from = from.subspan(1);
    if (all.empty() || mem.end > all.back().end) {
      all.push_back(mem);
    } else if (key(mem) == key(all.back())) {
      all.back().count += mem.count;
    }
  }
}

/// An SMEM of the whole is an SMEM of each shard that has it.
void mems_in_shards(const IndexData& index, const Patterns& patterns,
                    const Index::MemParts& receive, u64 least, const QueryOptions& how) {
  ShardRows rows(index, questions_for(index, mems_job, patterns, how, {least}));
  std::vector<Mem> ready, held, own, merged;
  for (u64 pattern = 0; pattern < patterns.size(); ++pattern, held.clear()) {
    for (u64 shard = 0; shard < index.folder->size(); ++shard, own.clear()) {
      rows.for_rows(shard, pattern, [&](Spool::Reader& row) {
        own.push_back({pattern, row.next(), row.next(), row.next(), {}, {}});
      });
      if (own.empty()) continue;
      merge_matches(held, own, merged);
      held.swap(merged);
    }
    ready.insert(ready.end(), held.begin(), held.end());
    // Finding the hits of these visits every shard, so many come at once.
    const bool is_full = ready.size() * sizeof(Mem) >= index.memory.working / 8;
    if (!ready.empty() && (is_full || pattern + 1 == patterns.size()))
      receive(std::exchange(ready, {}));
  }
}

/// The matches have no ranks, so they are searched for again.
void locate_mems_in_shards(const Index& index, const Patterns& patterns, std::span<const Mem> mems,
                           const Index::StrandHits& receive, u64 limit, const QueryOptions& how) {
  for (u64 first = 0, stop = 0; first < mems.size(); first = stop) {
    Patterns parts;
    while (stop < mems.size() &&
           parts.total_symbols() * sizeof(u32) < index.data().memory.working / 8)
      parts.add(symbols_of_match(patterns, mems[stop++]));
    const auto give = [&](u64 part, std::span<const u64> forward, std::span<const u64> reverse) {
      receive(first + part, forward, reverse);
    };
    index.locate_by_strand(parts, give, limit, how);
  }
}

}  // namespace
}  // namespace detail

using detail::u64;

void Index::mems_in_parts(const Patterns& patterns, const MemParts& receive, u64 min_length,
                          const QueryOptions& how) const {
  if (const auto own = folded(patterns)) return mems_in_parts(*own, receive, min_length, how);
  if (data_->folder) return detail::mems_in_shards(*data_, patterns, receive, min_length, how);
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
  if (const auto own = folded(patterns)) return locate_mems(*own, mems, receive, limit, how);
  const QueryOptions exact{how.threads, how.backend, how.strand};
  const detail::Needs needs{.query = "mems with positions",
                            .arrays = {true, false},
                            .strands = detail::StrandRule::as_in_mems,
                            .takes_devices = true};
  const bool has_both = check_query(*data_, exact, needs);
  if (data_->folder) {
    return detail::locate_mems_in_shards(
        *this, patterns, mems, receive, limit,
        {how.threads, how.backend, has_both ? Strand::both : Strand::forward});
  }
  detail::RankLists lists{2};
  if (has_both && !data_->strands().twins().empty()) {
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
