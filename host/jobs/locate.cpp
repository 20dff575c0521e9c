// Index::locate, in its several forms.
#include "host/search/hits.hpp"
#include "host/search/many_hits.hpp"
#include "host/search/ranges.hpp"

namespace sufsync {
namespace detail {
namespace {

void locate_all(const IndexData& index, const Patterns& patterns, const Index::HitParts& receive,
                HitBounds bounds, const QueryOptions& how) {
  const Search search(index, how,
                      {.query = "locate",
                       .arrays = {true, false},
                       .strands = StrandRule::on_request,
                       .takes_mismatches = true,
                       .takes_devices = true},
                      patterns.size());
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
  detail::locate_all(*data_, patterns, detail::whole_hits(receive), {limit, false}, how);
}

void Index::locate_in_parts(const Patterns& patterns, const HitParts& receive, u64 limit,
                            const QueryOptions& how) const {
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
