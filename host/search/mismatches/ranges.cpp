#include "host/search/mismatches/ranges.hpp"

#include "host/search/mismatches/backtracking.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 most_ranges = u64{1} << 17;  // that a task holds

struct ListedRange {
  u64 list;
  Interval ranks;
  u64 mismatches;

  [[nodiscard]] std::pair<u64, u64> key() const { return {list, ranks.begin}; }
};

u64 loose_patterns_a_task(const Patterns& patterns) {
  return std::clamp<u64>(patterns.size() / thread_count() / 4, 1, 16);
}

/// Returns the patterns' ranges, or nothing if they are too many.
std::optional<RankLists> lists_of(const MismatchSearch& search, Interval patterns) {
  std::vector<ListedRange> found;
  const auto keep = [&](u64 list, Interval ranks, u64 mismatches) {
    found.push_back({list, ranks, mismatches});
    return found.size() < most_ranges;
  };
  if (!search.run(patterns, keep)) return std::nullopt;
  std::ranges::sort(found, {}, &ListedRange::key);
  RankLists lists{search.strands()};
  auto next = found.begin();
  for (u64 list = lists.strands * patterns.begin; list < lists.strands * patterns.end; ++list) {
    for (const u64 start = lists.ranges.size(); next != found.end() && next->list == list; ++next) {
      if (lists.ranges.size() != start && lists.ranges.back().end == next->ranks.begin &&
          lists.mismatches.back() == next->mismatches) {
        lists.ranges.back().end = next->ranks.end;
      } else {
        lists.ranges.push_back(next->ranks);
        lists.mismatches.push_back(static_cast<u8>(next->mismatches));
      }
    }
    lists.ends.push_back(lists.ranges.size());
  }
  return lists;
}

/// Gives a pattern's ranges in order. It searches again for each batch of ranges, and keeps the
/// least ones that it has not yet given.
void give_in_order(const MismatchSearch& search, u64 pattern, u64 limit,
                   const std::function<void(const HitRange&)>& visit) {
  std::pair<u64, u64> from{0, 0};
  for (bool has_more = true; has_more && limit != 0;) {
    std::vector<ListedRange> least;
    std::pair<u64, u64> to{npos, 0};
    search.run({pattern, pattern + 1}, [&](u64 list, Interval ranks, u64 mismatches) {
      const ListedRange range{list, ranks, mismatches};
      if (range.key() >= from && range.key() < to) least.push_back(range);
      if (least.size() == 4 * most_ranges) {
        std::ranges::nth_element(least, least.begin() + 2 * most_ranges, {}, &ListedRange::key);
        to = least[2 * most_ranges].key();
        least.resize(2 * most_ranges);
      }
      return true;
    });
    std::ranges::sort(least, {}, &ListedRange::key);
    for (const ListedRange& range : least) {
      visit({range.ranks, range.list % search.strands(), range.mismatches});
      limit -= min_of(limit, range.ranks.size());
    }
    has_more = to.first != npos && to > from;
    from = to;
  }
}

void give_alone(const MismatchSearch& search, u64 pattern, u64 limit,
                const RangeReceiver& receiver) {
  if (const auto lists = lists_of(search, {pattern, pattern + 1}))
    return receiver.lists(pattern, *lists);
  receiver.source(pattern, [&](const std::function<void(const HitRange&)>& visit) {
    if (limit != npos) return give_in_order(search, pattern, limit, visit);
    search.run({pattern, pattern + 1}, [&](u64 list, Interval ranks, u64 mismatches) {
      visit({ranks, list % search.strands(), mismatches});
      return true;
    });
  });
}

}  // namespace

void count_with_mismatches(const Search& search, const Patterns& patterns, std::span<u64> counts) {
  const MismatchSearch loose(search, patterns);
  std::ranges::fill(counts, 0);
  search.on_threads([&] {
    for_chunks(patterns.size(), loose_patterns_a_task(patterns), [&](u64 begin, u64 end) {
      loose.run({begin, end}, [&](u64 list, Interval ranks, u64 /*mismatches*/) {
        counts[list / search.strands] += ranks.size();
        return true;
      });
    });
  });
}

void find_with_mismatches(const Search& search, const Patterns& patterns, u64 limit,
                          const RangeReceiver& receiver) {
  const MismatchSearch loose(search, patterns);
  for (u64 first = 0, count = 0, grain = 0; first < patterns.size(); first += count) {
    std::vector<std::optional<RankLists>> found;
    search.on_threads([&] {
      grain = loose_patterns_a_task(patterns);
      count = min_of(4 * grain * thread_count(), patterns.size() - first);
      found = map_chunks(count, grain, [&](u64 begin, u64 end) {
        return lists_of(loose, {first + begin, first + end});
      });
    });
    for (u64 begin = 0; begin < count; begin += grain) {
      if (const auto lists = std::move(found[begin / grain])) {
        receiver.lists(first + begin, *lists);
        continue;
      }
      for (u64 i = begin; i < min_of(count, begin + grain); ++i)
        give_alone(loose, first + i, limit, receiver);
    }
  }
}

}  // namespace sufsync::detail
