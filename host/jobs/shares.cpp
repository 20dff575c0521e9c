// Index::shares. It searches for a window of the least length. If that fails at some symbol, so
// does every window that holds the same stretch, and the next one starts just past that symbol.
#include "host/access/shards.hpp"
#include "host/search/shortened_runs.hpp"
#include "host/search/smems.hpp"

namespace sufsync {
namespace detail {
namespace {

/// Sets shares[i] for the i-th of these patterns, if it has a match.
void find_shares(const Search& search, const Patterns& patterns, Interval own, u64 least,
                 u8* shares) {
  // A run costs up to `least` for each of its symbols, which matters only if that is long.
  if (const ShortenedRuns runs(search, patterns, least > 64 ? own : Interval{}); runs.any())
    return find_shares(search, runs.patterns(), {0, own.size()}, least, shares);

  /// What is left to search of a stretch of one strand.
  struct Part {
    u8* shares;
    std::span<const u32> codes;
  };
  const CodedPatterns coded(search, patterns, own);
  std::vector<Part> parts;
  for (u64 list = 0; list < coded.lists(); ++list) {
    coded.for_stretches(list, least, [&](u64 begin, u64 end) {
      const u64 gap =
          std::max<u64>(1024, 4 * least);  // A long one is cut, so that its searches overlap.
      for (u64 at = begin; at + least <= end; at += gap)
        parts.push_back({shares + coded.pattern(list),
                         coded[list].subspan(at, min_of(end - at, gap + least - 1))});
    });
  }
  for (std::vector<PatternSearch> windows; !parts.empty(); windows.clear()) {
    for (const Part& part : parts) windows.push_back({part.codes.first(least), Want::length});
    search.find(windows);
    for (u64 k = 0; k < parts.size(); ++k) {
      parts[k].codes = parts[k].codes.subspan(least - windows[k].matched);
      if (windows[k].is_found()) *parts[k].shares = 1;
    }
    std::erase_if(parts,
                  [&](const Part& part) { return part.codes.size() < least || *part.shares != 0; });
  }
}

/// The reply has the numbers of the patterns that match.
const ShardJob shares_job("shares",
                          [](const Index& shard, const Question& question, const Emit& emit) {
                            const std::vector<bool> found = shard.shares(
                                *question.patterns, question.numbers.at(0), question.how);
                            RowWriter rows(emit);
                            for (u64 i = 0; i < found.size(); ++i) {
                              if (found[i]) rows.add(i);
                            }
                            rows.flush();
                          });

std::vector<bool> shares_in_shards(const IndexData& index, const Patterns& patterns, u64 least,
                                   const QueryOptions& how) {
  std::vector<bool> found(patterns.size());
  ask_shards(index, questions_for(index, shares_job, patterns, how, {least}),
             [&](u64 /*shard*/, std::span<const u64> own) {
               for (const u64 pattern : own) found.at(pattern) = true;
             });
  return found;
}

}  // namespace
}  // namespace detail

std::vector<bool> Index::shares(const Patterns& patterns, std::uint64_t min_length,
                                const QueryOptions& how) const {
  if (const auto own = folded(patterns)) return shares(*own, min_length, how);
  if (data_->folder) return detail::shares_in_shards(*data_, patterns, min_length, how);
  const detail::Search search = match_search(*data_, patterns, min_length, how, "shares");
  std::vector<detail::u8> found(patterns.size());
  for_tiles(search, patterns, [&](Interval own) {
    detail::find_shares(search, patterns, own, min_length, &found[own.begin]);
  });
  return {found.begin(), found.end()};
}

}  // namespace sufsync
