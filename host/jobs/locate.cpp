// Index::locate, in its several forms.
#include "host/access/shards.hpp"
#include "host/search/edits/edits.hpp"
#include "host/search/hit_lists.hpp"
#include "host/search/hits.hpp"
#include "host/search/many_hits.hpp"
#include "host/search/ranges.hpp"

namespace sufsync {
namespace detail {
namespace {

/// A row is a part of a pattern's hits: how many each strand has, and then each hit with its
/// mismatches or edits above its position. With edits, its length follows.
const ShardJob locate_job("locate", [](const Index& shard, const Question& question,
                                       const Emit& emit) {
  RowWriter rows(emit);
  const auto add_part = [&](const HitPart& part) {
    if (part.forward.empty() && part.reverse.empty()) return;
    rows.add(part.pattern, part.forward.size(), part.reverse.size());
    for (const bool is_reversed : {false, true}) {
      for (u64 i = 0; const u64 position : is_reversed ? part.reverse : part.forward) {
        rows.add(position | u64{part.differences(is_reversed, i)} << position_bits);
        if (question.how.has_edits()) rows.add(part.positions(is_reversed, i, 0).size());
        ++i;
      }
    }
  };
  shard.locate_in_parts(*question.patterns, add_part, question.numbers.at(0), question.how);
  rows.flush();
});

/// A limit keeps the hits of the first shards.
void locate_in_shards(const IndexData& index, const Patterns& patterns,
                      const Index::HitParts& receive, HitBounds bounds, const QueryOptions& how) {
  const Folder& folder = *index.folder;
  ShardRows rows(index, questions_for(index, locate_job, patterns, how, {bounds.limit}));
  HitLists lists(how);
  for (u64 pattern = 0; pattern < patterns.size(); ++pattern) {
    u64 left = bounds.limit;
    const auto add = [&](u64 strand, u64 start, u64 hit, u64 length) {
      if (left == 0) return;
      --left;
      lists.add(strand, start + (hit & low_mask(position_bits)), hit >> position_bits, length);
    };
    for (u64 shard = 0; shard < folder.size(); ++shard) {
      rows.for_rows(shard, pattern, [&](Spool::Reader& row) {
        if (bounds.in_parts && lists.size() >= u64{1} << 16) lists.give(pattern, receive);
        const std::array counts{row.next(), row.next()};
        for (u64 strand = 0; strand < 2; ++strand) {
          for (u64 i = 0; i < counts[strand]; ++i) {
            const u64 hit = row.next();
            add(strand, folder[shard].start, hit, how.has_edits() ? row.next() : 0);
          }
        }
      });
      if (!patterns[pattern].empty() || shard + 1 == folder.size()) continue;
      add(0, folder[shard].end(), 0, 0);  // An empty pattern also matches at a separator.
      if (how.strand == Strand::both) add(1, folder[shard].end(), 0, 0);
    }
    lists.give(pattern, receive);
  }
}

void locate_all(const IndexData& index, const Patterns& patterns, const Index::HitParts& receive,
                HitBounds bounds, const QueryOptions& how) {
  if (index.folder) return locate_in_shards(index, patterns, receive, bounds, how);
  const Search search(index, how,
                      {.query = "locate",
                       .arrays = {true, false},
                       .strands = StrandRule::on_request,
                       .takes_mismatches = true,
                       .takes_devices = true},
                      patterns.size());
  if (how.has_edits()) return locate_with_edits(search, patterns, receive, bounds);
  const auto of_lists = [&](u64 first, const RankLists& lists) {
    locate_lists(index, first, lists, receive, bounds, how);
  };
  const auto of_source = [&](u64 pattern, const RangeSource& source) {
    if (bounds.in_parts)
      return locate_many(index, pattern, source, search.strands, receive, bounds.limit, how);
    std::vector<u64> forward, reverse;
    const auto join = [&](const HitPart& part) {
      forward.insert(forward.end(), part.forward.begin(), part.forward.end());
      reverse.insert(reverse.end(), part.reverse.begin(), part.reverse.end());
    };
    locate_many(index, pattern, source, search.strands, join, bounds.limit, how);
    receive({pattern, forward, reverse, {}, {}});
  };
  find_ranges(search, patterns, bounds.limit, {of_lists, of_source});
}

}  // namespace
}  // namespace detail

using detail::u64;

void Index::locate_by_strand(const Patterns& patterns, const StrandHits& receive, u64 limit,
                             const QueryOptions& how) const {
  if (const auto own = folded(patterns)) return locate_by_strand(*own, receive, limit, how);
  detail::locate_all(*data_, patterns, detail::whole_hits(receive), {limit, false}, how);
}

void Index::locate_in_parts(const Patterns& patterns, const HitParts& receive, u64 limit,
                            const QueryOptions& how) const {
  if (const auto own = folded(patterns)) return locate_in_parts(*own, receive, limit, how);
  detail::locate_all(*data_, patterns, receive, {limit, true}, how);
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

std::vector<u64> Index::locate(std::string_view pattern, u64 limit) const {
  std::vector<u64> all;
  locate(
      Patterns{pattern},
      [&](u64 /*pattern*/, std::span<const u64> positions) {
        all.assign(positions.begin(), positions.end());
      },
      limit);
  return all;
}

}  // namespace sufsync
