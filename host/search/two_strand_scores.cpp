// The context of a position is a prefix of the first SMEM that reaches it. Longer prefixes of one
// SMEM occur no more often, so a range of them is halved only while its ends differ in their count.
// On the reverse strand a prefix grows to the left, so each search goes on from a shorter one.
#include "host/search/two_strand_scores.hpp"

#include "host/search/coded_patterns.hpp"
#include "host/search/smems.hpp"

namespace sufsync::detail {
namespace {

/// The prefixes of an SMEM, on one strand, whose lengths lie between two that have been searched.
struct Prefixes {
  std::span<const u32> codes;  // of the SMEM on that strand
  bool is_reversed;
  u64* counts;  // by length
  u64 shorter, longer;
  std::optional<Interval> ranks = {};  // of the shorter, unless that is another SMEM's to count
  u64 count = 0;                       // of the longer

  [[nodiscard]] u64 middle() const { return ranks ? (shorter + longer) / 2 : shorter + 1; }
};

void count_prefixes(const Search& search, std::vector<Prefixes> waiting) {
  std::vector<Prefixes> taken;
  for (std::vector<PatternSearch> sought; !waiting.empty(); sought.clear(), taken.clear()) {
    for (; !waiting.empty() && taken.size() < 512; waiting.pop_back()) {
      const Prefixes& own = waiting.back();
      if (own.shorter + 1 >= own.longer) continue;
      if (own.ranks && own.ranks->size() <= own.count) {
        for (u64 at = own.shorter + 1; own.count != 0 && at < own.longer; ++at)
          own.counts[at] += own.count;
        continue;
      }
      const auto codes =
          own.is_reversed ? own.codes.last(own.middle()) : own.codes.first(own.middle());
      sought.push_back(own.is_reversed && own.ranks && !search.has_spellings()
                           ? PatternSearch::resumed(codes, Want::ranks, own.shorter, *own.ranks)
                           : PatternSearch{codes});
      taken.push_back(own);
    }
    search.find_whole(sought);
    for (u64 i = 0; i < taken.size(); ++i) {
      Prefixes left = taken[i], right = taken[i];
      right.shorter = left.longer = taken[i].middle();
      right.ranks = sought[i].ranks;
      right.counts[right.shorter] += left.count = sought[i].ranks.size();
      waiting.insert(waiting.end(), {left, right});
    }
  }
}

void score_tile(const Search& search, const Patterns& patterns, Interval own, Score* scores) {
  const std::vector<Mem> mems = find_smems(search, patterns, own, 1);
  const CodedPatterns coded(search, patterns, own);
  // The context of each position, and of each pattern's end.
  const u64 size = symbols_of(patterns, own).size() + own.size();
  std::vector<u64> lengths(size), counts(size);
  std::vector<Prefixes> prefixes;
  for (u64 i = 0; i < mems.size(); ++i) {
    const Mem& mem = mems[i];
    const u64 before = coded.symbols_before(mem.pattern), whole = mem.end - mem.begin;
    const u64 done = i != 0 && mems[i - 1].pattern == mem.pattern
                         ? std::max(mems[i - 1].end, mem.begin) - mem.begin
                         : 0;
    const u64 origin = before + mem.pattern + mem.begin;
    for (u64 length = done + 1; length <= whole; ++length) {
      lengths[origin + length] = length;
      if (search.has_spellings()) continue;
      const Score forward = length == whole ? Score{length, mem.forward.size(), 0}
                                            : scores[before + mem.begin + length];
      counts[origin + length] = forward.length == length ? forward.context : 0;
    }
    for (u64 strand = u64{!search.has_spellings()}; strand < 2; ++strand) {
      const std::span<const u32> all = coded[2 * mem.pattern + strand];
      const auto codes = all.subspan(strand == 0 ? mem.begin : all.size() - mem.end, whole);
      // The text may lack the complement of a symbol.
      const auto known = strand == 0
                             ? std::ranges::find(codes, no_code) - codes.begin()
                             : std::find(codes.rbegin(), codes.rend(), no_code) - codes.rbegin();
      prefixes.push_back({codes, strand != 0, &counts[origin], done, static_cast<u64>(known) + 1});
    }
  }
  count_prefixes(search, std::move(prefixes));

  const IndexView& view = search.index.view;
  const u64 symbols = 2 * (view.n - min_of(view.n, view.text.records - 1));
  for (u64 pattern = own.begin, at = 0; pattern < own.end; ++pattern, ++at) {
    for (const u64 end = at + patterns[pattern].size(); at < end; ++at) {
      *scores++ = {lengths[at], lengths[at] == 0 ? symbols : counts[at],
                   lengths[at + 1] == lengths[at] + 1 ? counts[at + 1] : 0};
    }
  }
}

}  // namespace

void add_reverse_scores(const Search& search, const Patterns& patterns, std::span<Score> scores) {
  for_chunks(patterns.size(), patterns_a_tile(patterns, u64{1} << 15), [&](u64 begin, u64 end) {
    score_tile(search, patterns, {begin, end},
               scores.data() + symbols_of(patterns, {0, begin}).size());
  });
}

}  // namespace sufsync::detail
