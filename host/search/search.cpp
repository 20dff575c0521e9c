// Index::ranks, count and locate.
#include "host/search/search.hpp"

#include <algorithm>

#include "host/access/arrays.hpp"
#include "host/device/backends.hpp"
#include "host/input/pattern_file.hpp"
#include "host/search/device_search.hpp"
#include "host/search/hits.hpp"
#include "host/search/many_hits.hpp"
#include "host/search/mismatches/ranges.hpp"
#include "host/search/spellings.hpp"

namespace sufsync {
namespace detail {
namespace {

Patterns one_pattern(std::string_view pattern) { return {pattern}; }

void check_room(const Patterns& patterns, u64 answers) {
  if (patterns.size() == answers) return;
  throw UsageError("there are " + std::to_string(patterns.size()) + " patterns, but room for " +
                   std::to_string(answers) + " answers");
}

/// Both strands, in a text that has both T and U.
RankLists ranks_of_spellings(const IndexData& index, const Patterns& patterns, Backend backend) {
  check_searchable(index);
  const SpellingFinder finder(index.finder(2 * patterns.size()), index.strands());
  std::vector<std::vector<Interval>> found(2 * patterns.size());
  for_chunks(patterns.size(), patterns_a_task(patterns), [&](u64 begin, u64 end) {
    std::vector<std::vector<u32>> coded;
    std::vector<PatternSearch> sought;
    std::vector<u64> lists;
    for (u64 list = 2 * begin; list < 2 * end; ++list) {
      const std::span<const u32> pattern = patterns[list / 2];
      const Spelling spelling = list % 2 == 0 ? Spelling::forward : Spelling::reverse;
      if (pattern.empty()) found[list].push_back({0, index.view.n});
      if (pattern.empty() || pattern.size() > index.view.n ||
          !encode(index, pattern, spelling, coded.emplace_back(pattern.size()).data()))
        continue;
      sought.push_back({coded.back()});
      lists.push_back(list);
    }
    finder.find_all(engine_for(backend).routines, sought,
                    [&](u64 i, Interval ranks) { found[lists[i]].push_back(ranks); });
  });
  RankLists lists{2, {}, {}};
  for (std::vector<Interval>& own : found) {
    std::ranges::sort(own, {}, &Interval::begin);
    lists.ranges.insert(lists.ranges.end(), own.begin(), own.end());
    lists.ends.push_back(lists.ranges.size());
  }
  return lists;
}

}  // namespace

void check_searchable(const IndexData& index) {
  for (const Query query : {Query::sa, Query::isa}) {
    if (index.view.structure->needed_to_find().has(query))
      check_answerable(index.view.only, query, "search");
  }
}

void require_cpu(Backend backend, const std::string& query) {
  if (engine_for(backend).device == nullptr) return;
  throw Error("backend " + std::string(name(backend)) + " cannot run " + query +
              "; a backend of the CPU can, such as auto");
}

void require_search_kernel(const IndexData& index, Backend backend) {
  if (!index.view.structure->search_call()) require_cpu(backend, "a search in this index's layout");
}

bool wants_both_strands(const IndexData& index, Strand strand) {
  if (strand != Strand::both) return false;
  if (!index.strands().exist())
    throw Error("this index is not of nucleotides, so it does not have both strands");
  return true;
}

bool encode(const IndexData& index, std::span<const u32> pattern, Spelling spelling, u32* codes) {
  const auto write = [&](const auto& symbol_at) {
    return index.codes().encode({codes, pattern.size()}, symbol_at);
  };
  if (spelling == Spelling::literal) return write([&](u64 i) { return pattern[i]; });
  const Strands& strands = index.strands();
  if (spelling == Spelling::forward)
    return write([&](u64 i) { return strands.forward(pattern[i]); });
  return write([&](u64 i) { return strands.opposite(pattern[pattern.size() - 1 - i]); });
}

u64 patterns_a_task(const Patterns& patterns) {
  constexpr u64 least_symbols = u64{1} << 12;  // that are worth waking a thread for
  const u64 mean = patterns.total_symbols() / (patterns.size() + 1) + 1;
  return min_of(512, std::max(ceil_div(least_symbols, mean), patterns.size() / thread_count() / 2));
}

static void find_in_tiles(const IndexData& index, const Patterns& patterns, bool both,
                          Backend backend, DeviceTimes* times, const TileRanks& receive) {
  check_searchable(index);
  const Engine engine = engine_for(backend);
  if (engine.device != nullptr && index.view.structure->search_call())
    return find_on_device(index, *engine.device, patterns, both, times, receive);
  const u64 strands = both ? 2 : 1;
  const std::shared_ptr<const Finder> finder = index.finder(strands * patterns.size());
  for_chunks(patterns.size(), patterns_a_task(patterns), [&](u64 begin, u64 end) {
    const auto codes =
        std::make_unique_for_overwrite<u32[]>(strands * symbols_of(patterns, begin, end));
    CodedTile tile(index, patterns, begin, end, both, codes.get());
    finder->find(engine.routines, tile.sought);
    for (u64 i = 0; i < tile.sought.size(); ++i) {
      if (tile.sought[i].is_found()) tile.ranks[tile.places[i]] = tile.sought[i].ranks;
    }
    receive(begin, tile.ranks);
  });
}

void find_ranks(const IndexData& index, const Patterns& patterns, bool both,
                std::span<Interval> ranks, Backend backend, DeviceTimes* times) {
  find_in_tiles(index, patterns, both, backend, times,
                [&](u64 first, std::span<const Interval> found) {
                  std::ranges::copy(found, &ranks[both ? 2 * first : first]);
                });
}

RankLists find_lists(const IndexData& index, const Patterns& patterns, bool both,
                     const QueryOptions& how) {
  if (both) require_search_kernel(index, how.backend);
  RankLists lists{both ? 2U : 1U, {}, {}};
  with_threads(how.threads, [&] {
    if (has_spellings(index, both)) {
      lists = ranks_of_spellings(index, patterns, how.backend);
    } else {
      lists.ranges.resize(lists.strands * patterns.size());
      find_ranks(index, patterns, both, lists.ranges, how.backend);
    }
  });
  return lists;
}

void require_exact(const QueryOptions& how, const std::string& query) {
  if (allows_mismatches(how))
    throw UsageError(query +
                     " takes no mismatches and no IUPAC's codes; count, locate and tally do");
}

void find_ranges(const IndexData& index, const Patterns& patterns, const QueryOptions& how,
                 u64 limit, const RangeReceiver& receiver) {
  const bool both = wants_both_strands(index, how.strand);
  allows_mismatches(how) ? find_with_mismatches(index, patterns, both, how, limit, receiver)
                         : receiver.lists(0, find_lists(index, patterns, both, how));
}

void check_for_followers(const IndexData& index, const QueryOptions& how,
                         const std::string& query) {
  require_cpu(how.backend, query);
  require_exact(how, query);
  if (how.strand == Strand::both) throw UsageError("next symbols are of one strand");
  for (const Query array : {Query::sa, Query::isa})
    check_answerable(index.view.only, array, "tell next symbols");
}

bool searches_both(const IndexData& index, Strand strand) {
  return strand == Strand::automatic ? index.view.origin.is_sequence && index.strands().exist()
                                     : wants_both_strands(index, strand);
}

std::shared_ptr<const Finder> match_finder(const IndexData& index, const Patterns& patterns,
                                           bool both) {
  constexpr u64 symbols_a_search = 6;
  auto exact = index.finder(patterns.total_symbols() / symbols_a_search);
  if (!has_spellings(index, both)) return exact;
  return std::make_shared<SpellingFinder>(exact, index.strands());
}

void hide_unknown_bases(const IndexData& index, std::span<u32> codes) {
  const auto upper = static_cast<u32>(index.codes().code('N'));
  const auto lower = static_cast<u32>(index.codes().code('n'));
  if (!index.strands().exist() || (upper & lower) == no_code) return;
  for (u32& code : codes) code |= 0 - (u32{code == upper} | u32{code == lower});
}

static void locate_all(const IndexData& index, const Patterns& patterns,
                       const Index::HitParts& receive, HitBounds bounds, const QueryOptions& how) {
  check_answerable(index.view.only, Query::sa, "locate");
  const auto of_lists = [&](u64 first, const RankLists& lists) {
    locate_lists(index, first, lists, receive, bounds, how);
  };
  const auto of_source = [&](u64 pattern, const RangeSource& source) {
    const u64 strands = how.strand == Strand::both ? 2 : 1;
    if (bounds.in_parts)
      return locate_many(index, pattern, source, strands, receive, bounds.limit, how);
    std::vector<u64> forward, reverse;
    const auto join = [&](const HitPart& part) {
      forward.insert(forward.end(), part.forward.begin(), part.forward.end());
      reverse.insert(reverse.end(), part.reverse.begin(), part.reverse.end());
    };
    locate_many(index, pattern, source, strands, join, bounds.limit, how);
    receive({pattern, forward, reverse, {}, {}});
  };
  find_ranges(index, patterns, how, bounds.limit, {of_lists, of_source});
}

}  // namespace detail

using detail::u64;

void Index::check_support(Job job, Backend backend) const {
  if (job == Job::search) return require_search_kernel(*data_, backend);
  detail::require_cpu(backend, "extract");
  check_answerable(data_->view.only, detail::Query::isa, "extract");
}

void Index::ranks(const Patterns& patterns, std::span<Interval> ranks,
                  const QueryOptions& how) const {
  detail::check_room(patterns, ranks.size());
  if (how.strand == Strand::both) throw UsageError("ranks are of one strand");
  detail::require_exact(how, "ranks");
  detail::with_threads(how.threads,
                       [&] { detail::find_ranks(*data_, patterns, false, ranks, how.backend); });
}

void Index::count(const Patterns& patterns, std::span<u64> counts, const QueryOptions& how) const {
  detail::check_room(patterns, counts.size());
  const bool both = wants_both_strands(*data_, how.strand);
  if (detail::allows_mismatches(how))
    return count_with_mismatches(*data_, patterns, both, how, counts);
  if (both) require_search_kernel(*data_, how.backend);
  if (has_spellings(*data_, both)) {
    const detail::RankLists lists = find_lists(*data_, patterns, both, how);
    for (u64 i = 0; i < counts.size(); ++i) counts[i] = lists.hits(i);
    return;
  }
  const auto add_up = [&](u64 first, std::span<const Interval> found) {
    for (u64 i = 0; i < found.size(); i += both ? 2 : 1)
      counts[first++] = found[i].size() + (both ? found[i + 1].size() : 0);
  };
  detail::with_threads(how.threads, [&] {
    detail::find_in_tiles(*data_, patterns, both, how.backend, nullptr, add_up);
  });
}

void Index::locate_by_strand(const Patterns& patterns, const StrandHits& receive, u64 limit,
                             const QueryOptions& how) const {
  locate_all(*data_, patterns, detail::whole_hits(receive), {limit, false}, how);
}

void Index::locate_in_parts(const Patterns& patterns, const HitParts& receive, u64 limit,
                            const QueryOptions& how) const {
  locate_all(*data_, patterns, receive, {limit, true}, how);
}

void Index::locate(const Patterns& patterns, const Hits& receive, u64 limit,
                   const QueryOptions& how) const {
  std::vector<u64> merged;
  const auto merge = [&](u64 pattern, std::span<const u64> forward, std::span<const u64> reverse) {
    if (reverse.empty()) return receive(pattern, forward);
    merged.resize(forward.size() + reverse.size());
    std::ranges::merge(forward, reverse, merged.begin());
    receive(pattern, merged);
  };
  locate_by_strand(patterns, merge, limit, how);
}

void Index::read_patterns(const std::filesystem::path& path,
                          const std::function<void(const PatternBatch&)>& receive,
                          PatternFormat format, const Notice& notice) const {
  read_pattern_files({&path, 1}, receive, {.format = format, .notice = notice});
}

void Index::read_pattern_files(std::span<const std::filesystem::path> paths,
                               const std::function<void(const PatternBatch&)>& receive,
                               const PatternOptions& options) const {
  detail::PatternReader reader({content(), data_->view.origin, has_strands()}, options, receive);
  for (const std::string& word : options.typed) reader.add(word);
  reader.read(paths);
  reader.finish();
}

Interval Index::ranks(std::string_view pattern) const {
  Interval found;
  ranks(detail::one_pattern(pattern), {&found, 1});
  return found;
}

u64 Index::count(std::string_view pattern) const { return ranks(pattern).size(); }

std::vector<u64> Index::locate(std::string_view pattern, u64 limit) const {
  std::vector<u64> all;
  locate(
      detail::one_pattern(pattern),
      [&](u64 /*pattern*/, std::span<const u64> positions) {
        all.assign(positions.begin(), positions.end());
      },
      limit);
  return all;
}

}  // namespace sufsync
