// Index::mems. Each strand of a pattern is cut into parts that no match can cross. The SMEM
// searches in all the parts of many patterns advance together.
#include "host/access/arrays.hpp"
#include "host/device/backends.hpp"
#include "host/search/search.hpp"
#include "host/search/shortened_runs.hpp"
#include "host/search/text_smem_search.hpp"

namespace sufsync {
namespace detail {
namespace {

class MemSearch {
 public:
  MemSearch(const IndexData& index, const Finder& finder, const Routines& routines,
            const Patterns& patterns, u64 least)
      : index_(index), finder_(finder), routines_(routines), patterns_(patterns), least_(least) {}

  std::vector<Mem> run(u64 begin, u64 end, bool both) && {
    encode_all(begin, end, both);
    std::vector<Part> strands = whole_strands_;
    if (both) put_likelier_first(strands);
    for (u64 i = 0; i < strands.size(); i += both ? 2 : 1) add_parts(strands[i]);
    search_all();
    if (!both) return std::move(mems_);

    // On the other strand, only a match that equals one of these or lies inside none can matter.
    known_ = mems_;
    for (u64 i = 1; i < strands.size(); i += 2) add_parts(strands[i]);
    find_known(begin);
    search_all();
    merge_strands();
    return std::move(mems_);
  }

 private:
  struct Part {
    u64 pattern;
    bool is_reverse;
    u64 offset;  // in its strand
    std::span<const u32> codes;
  };

  /// What matches nothing becomes no_code.
  void encode_all(u64 begin, u64 end, bool both) {
    u64 total = 0;
    for (u64 i = begin; i < end; ++i) total += patterns_[i].size();
    coded_.resize(both ? 2 * total : total);
    u32* next = coded_.data();
    const auto add = [&](u64 pattern, Spelling spelling) {
      encode(index_, patterns_[pattern], spelling, next);
      whole_strands_.push_back(
          {pattern, spelling == Spelling::reverse, 0, {next, patterns_[pattern].size()}});
      next += patterns_[pattern].size();
    };
    for (u64 i = begin; i < end; ++i) {
      add(i, both ? Spelling::forward : Spelling::literal);
      if (both) add(i, Spelling::reverse);
    }
    hide_unknown_bases(index_, coded_);
  }

  static bool is_searchable(std::span<const u32> codes) {
    return !codes.empty() && std::ranges::count(codes, no_code) == 0;
  }

  /// Puts first the strand of each pattern that is likelier to match, which two short searches
  /// tell. Either order gives the same matches, but this one is faster.
  void put_likelier_first(std::span<Part> strands) const {
    std::vector<PatternSearch> tries;
    std::vector<u64> owners;
    for (u64 i = 0; i < strands.size(); ++i) {
      const std::span<const u32> codes = strands[i].codes;
      const u64 length = min_of(codes.size(), 20);
      for (const auto part : {codes.first(length), codes.last(length)}) {
        if (!is_searchable(part)) continue;
        tries.push_back({part, false});
        owners.push_back(i);
      }
    }
    finder_.find(routines_, tries);
    std::vector<u64> scores(strands.size());
    for (u64 k = 0; k < tries.size(); ++k) scores[owners[k]] += tries[k].matched;
    for (u64 i = 0; i < strands.size(); i += 2) {
      if (scores[i] < scores[i + 1]) std::swap(strands[i], strands[i + 1]);
    }
  }

  void add_parts(const Part& strand) {
    const std::span<const u32> codes = strand.codes;
    for (u64 begin = 0, end = 0; begin < codes.size(); begin = end + 1) {
      end = begin + static_cast<u64>(std::ranges::find(codes.subspan(begin), no_code) -
                                     codes.subspan(begin).begin());
      if (end - begin >= least_)
        parts_.push_back(
            {strand.pattern, strand.is_reverse, begin, codes.subspan(begin, end - begin)});
    }
  }

  /// Looks for each known match on the other strand.
  void find_known(u64 first_pattern) {
    std::vector<PatternSearch> sought;
    std::vector<Part> places;
    for (const Mem& mem : known_) {
      Part other =
          whole_strands_[2 * (mem.pattern - first_pattern) + (mem.forward.size() != 0 ? 1 : 0)];
      other.offset = other.is_reverse ? other.codes.size() - mem.end : mem.begin;
      other.codes = other.codes.subspan(other.offset, mem.end - mem.begin);
      if (!is_searchable(other.codes)) continue;
      sought.push_back({other.codes});
      places.push_back(other);
    }
    finder_.find(routines_, sought);
    for (u64 k = 0; k < sought.size(); ++k) {
      if (sought[k].is_found()) keep(places[k], {0, sought[k].matched, sought[k].ranks});
    }
  }

  /// Searches all the parts, and leaves the matches in order. Of two that start at one place, the
  /// longer comes first.
  void search_all() {
    cut_long_parts();
    constexpr u64 most_together = 1024;
    for (u64 at = 0; at < parts_.size(); at += most_together) {
      const auto some = std::span(parts_).subspan(at, min_of(most_together, parts_.size() - at));
      if (finder_.reaches()) {
        search_parts(some, [](std::span<const u32> codes) { return TextSmemSearch(codes); });
      } else {
        search_parts(some, [&](std::span<const u32> codes) {
          return SmemSearch(codes, finder_.goes_forward());
        });
      }
    }
    parts_.clear();
    std::ranges::sort(mems_, {},
                      [](const Mem& mem) { return std::tuple(mem.pattern, mem.begin, ~mem.end); });
  }

  /// Returns how far a match from `start` must go to be long enough, and to lie inside none that is
  /// known. Both places count as the part's SMEM search does, which may be from the pattern's end.
  [[nodiscard]] u64 least_end(const Part& part, std::span<const Mem> known, u64 start) const {
    if (known.empty()) return start + least_;
    const u64 in_strand =
        part.offset + (finder_.goes_forward() ? part.codes.size() - start : start);
    const u64 at = part.is_reverse ? patterns_[part.pattern].size() - in_strand : in_strand;
    u64 covered = 0;
    if (part.is_reverse == finder_.goes_forward()) {
      const auto after = std::ranges::upper_bound(known, at, {}, &Mem::begin);
      if (after != known.begin() && after[-1].end > at) covered = after[-1].end - at;
    } else {
      const auto around = std::ranges::lower_bound(known, at, {}, &Mem::end);
      if (around != known.end() && around->begin < at) covered = at - around->begin;
    }
    return start + std::max(least_, covered + 1);
  }

  /// An SMEM search waits for each of its answers, so many short parts are faster than one long
  /// one. No match can hold the whole of a window that does not occur, so a part can be cut at such
  /// a window.
  void cut_long_parts() {
    std::vector<PatternSearch> windows;
    const auto for_windows = [&](const Part& part, const auto& visit) {
      const u64 gap = std::max<u64>(512, 4 * least_);
      for (u64 at = gap; at + gap <= part.codes.size(); at += gap) visit(at);
    };
    for (const Part& part : parts_)
      for_windows(part, [&](u64 at) {
        windows.push_back({part.codes.subspan(at, least_), false});
      });
    if (windows.empty()) return;
    finder_.find(routines_, windows);
    const PatternSearch* window = windows.data();
    for (const Part& part : std::exchange(parts_, {})) {
      u64 begin = 0;
      const auto add = [&](u64 end) {
        parts_.push_back({part.pattern, part.is_reverse, part.offset + begin,
                          part.codes.subspan(begin, end - begin)});
      };
      for_windows(part, [&](u64 at) {
        if (window++->is_found()) return;
        add(at + least_ - 1);
        begin = at + 1;
      });
      add(part.codes.size());
    }
  }

  template <class Start>
  void search_parts(std::span<const Part> parts, const Start& start_search) {
    std::vector<decltype(start_search({}))> searches;
    std::vector<u64> live;
    std::vector<std::span<const Mem>> known;
    for (const Part& part : parts) {
      live.push_back(searches.size());
      searches.push_back(start_search(part.codes));
      known.emplace_back(std::ranges::lower_bound(known_, part.pattern, {}, &Mem::pattern),
                         std::ranges::upper_bound(known_, part.pattern, {}, &Mem::pattern));
    }
    for (std::vector<PatternSearch> sought; !live.empty(); sought.clear()) {
      for (const u64 i : live) {
        const auto search =
            searches[i].next([&](u64 start) { return least_end(parts[i], known[i], start); },
                             [&](const SmemSearch::Match& match) { keep(parts[i], match); });
        if (!search) continue;
        live[sought.size()] = i;
        sought.push_back(*search);
      }
      live.resize(sought.size());
      finder_.find(routines_, sought);
      for (u64 k = 0; k < live.size(); ++k) searches[live[k]].take(sought[k]);
    }
  }

  void keep(const Part& part, const SmemSearch::Match& match) {
    const u64 begin = part.offset + match.begin;
    const u64 end = part.offset + match.end;
    const u64 size = patterns_[part.pattern].size();
    mems_.push_back(
        part.is_reverse
            ? Mem{part.pattern, size - end, size - begin, match.ranks.size(), {}, match.ranks}
            : Mem{part.pattern, begin, end, match.ranks.size(), match.ranks, {}});
  }

  /// Drops the matches that lie inside one of the other strand, and joins equal ones.
  void merge_strands() {
    u64 kept = 0;
    for (const Mem& mem : mems_) {
      Mem& last = mems_[kept == 0 ? 0 : kept - 1];
      if (kept == 0 || mem.pattern != last.pattern || mem.end > last.end) {
        mems_[kept++] = mem;
      } else if (mem.begin == last.begin && mem.end == last.end) {
        last.count += mem.count;
        mem.forward.size() != 0 ? last.forward = mem.forward : last.reverse = mem.reverse;
      }
    }
    mems_.resize(kept);
  }

  const IndexData& index_;
  const Finder& finder_;
  const Routines& routines_;
  const Patterns& patterns_;
  u64 least_;
  std::vector<u32> coded_;
  std::vector<Part> whole_strands_, parts_;
  std::vector<Mem> mems_, known_;
};

/// Returns the ranks of every spelling of each match, on both strands. Matches of equal length and
/// ranks are one string, which is searched for once.
RankLists lists_of_spellings(const IndexData& index, const Patterns& patterns,
                             std::span<const Mem> mems, const QueryOptions& how) {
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
  const RankLists distinct = find_lists(index, parts, true, how);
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

std::vector<Mem> Index::mems(const Patterns& patterns, std::uint64_t min_length,
                             const QueryOptions& how) const {
  using detail::u64;
  if (min_length == 0) throw UsageError("the least length of a match must be 1 or more");
  detail::require_cpu(how.backend, "mems");
  detail::require_exact(how, "mems");
  check_searchable(*data_);
  const bool both = detail::searches_both(*data_, how.strand);
  std::vector<Mem> found;
  detail::with_threads(how.threads, [&] {
    const auto finder = match_finder(*data_, patterns, both);
    const detail::Routines& routines = detail::engine_for(how.backend).routines;
    if (const detail::ShortenedRuns runs(*data_, *finder, routines, patterns, both); runs.any()) {
      found = runs.restore(mems(runs.patterns(), min_length, {0, how.backend, how.strand}));
      return;
    }
    found = detail::collect_chunks(
        patterns.size(), detail::patterns_a_task(patterns), [&](u64 begin, u64 end) {
          return detail::MemSearch(*data_, *finder, routines, patterns,
                                   detail::min_of(min_length, max_text_size + 1))
              .run(begin, end, both);
        });
    if (!has_spellings(*data_, both)) return;
    const auto lists = detail::lists_of_spellings(*data_, patterns, found, {0, how.backend});
    for (u64 i = 0; i < found.size(); ++i) found[i].count = lists.hits(i);
  });
  return found;
}

void Index::locate_mems(const Patterns& patterns, std::span<const Mem> mems,
                        const StrandHits& receive, std::uint64_t limit,
                        const QueryOptions& how) const {
  check_answerable(data_->view.only, detail::Query::sa, "give positions");
  detail::RankLists lists{2, {}, {}};
  if (has_spellings(*data_, detail::searches_both(*data_, how.strand))) {
    lists = detail::lists_of_spellings(*data_, patterns, mems, how);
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
