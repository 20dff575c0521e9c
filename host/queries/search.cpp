// Index::ranks, count and locate.
#include <sufsync/error.hpp>

#include "host/device/backends.hpp"
#include "host/queries/find.hpp"
#include "host/queries/hits.hpp"
#include "host/queries/query.hpp"

namespace sufsync {
namespace detail {
namespace {

/// locate() holds the hits of as many patterns as fit in this, or of one.
constexpr u64 most_hits = u64{1} << 19;

/// A table that starts searches off. It grows with the batches, and is kept with the index.
template <class Table>
std::shared_ptr<const Table> table_for(const IndexData& index, u64 patterns) {
  patterns = min_of(patterns, u64{1} << 21);
  if (const std::lock_guard lock(index.cache_mutex);
      index.search_table && 2 * index.table_patterns >= patterns)
    return std::static_pointer_cast<const Table>(index.search_table);
  auto made = std::make_shared<const Table>(index, patterns);
  const std::lock_guard lock(index.cache_mutex);
  index.search_table = made;
  index.table_patterns = patterns;
  return made;
}

void find_ranks(const IndexData& index, const Patterns& patterns, std::span<Interval> ranks,
                Backend backend) {
  const IndexView& view = index.view;
  const Engine engine = engine_for(backend);
  const Codes& codes = Codes::of(index);
  const auto shortcuts = view.is_walk() ? table_for<Shortcuts>(index, patterns.size()) : nullptr;
  const auto signposts = view.is_walk() ? nullptr : table_for<Signposts>(index, patterns.size());
  for_chunks(patterns.size(), search_tile, [&](u64 begin, u64 end) {
    u64 total = 0;
    for (u64 i = begin; i < end; ++i) total += patterns[i].size();
    std::vector<u32> coded(total);
    std::vector<Sought> sought;
    sought.reserve(end - begin);
    for (u64 i = begin, used = 0; i < end; used += patterns[i++].size()) {
      const std::span<const u32> pattern = patterns[i];
      ranks[i] = {0, pattern.empty() ? view.n : 0};
      u64 all = 0;  // npos if any code is
      for (u64 k = 0; k < pattern.size(); ++k) {
        const u64 code = codes.code(pattern[k]);
        coded[used + k] = static_cast<u32>(code);
        all |= code;
      }
      if (all != npos && !pattern.empty() && pattern.size() <= view.n)
        sought.push_back({{coded.data() + used, pattern.size()}, &ranks[i]});
    }
    if (view.is_walk()) return search_backward(view.walk, *shortcuts, engine.routines, sought);
    search_by_bisection(index, *signposts, engine.device != nullptr ? Backend::automatic : backend,
                        sought);
  });
}

Patterns one_pattern(std::string_view pattern) { return {pattern}; }

}  // namespace
}  // namespace detail

using detail::Query;
using detail::u64;

void Index::ranks(const Patterns& patterns, std::span<Interval> ranks,
                  const QueryOptions& how) const {
  if (patterns.size() != ranks.size()) {
    throw UsageError("there are " + std::to_string(patterns.size()) + " patterns, but room for " +
                     std::to_string(ranks.size()) + " answers");
  }
  if (!data_->view.is_walk()) {
    for (const Query query : {Query::sa, Query::isa})
      check_answerable(data_->view, query, "search");
  }
  detail::with_threads(how.threads,
                       [&] { detail::find_ranks(*data_, patterns, ranks, how.backend); });
}

void Index::count(const Patterns& patterns, std::span<u64> counts, const QueryOptions& how) const {
  const detail::Array<Interval> found(counts.size());
  ranks(patterns, found.span(), how);
  std::ranges::transform(found.span(), counts.begin(), &Interval::size);
}

void Index::locate(const Patterns& patterns, const Hits& receive, u64 limit,
                   const QueryOptions& how) const {
  check_answerable(data_->view, Query::sa, "locate");
  const detail::Array<Interval> found(patterns.size());
  ranks(patterns, found.span(), how);
  detail::Array<u64> hits;
  for (u64 first = 0; first < found.size();) {
    std::vector<u64> starts{0};
    do {
      starts.push_back(starts.back() +
                       detail::min_of(found[first + starts.size() - 1].size(), limit));
    } while (starts.back() < detail::most_hits && first + starts.size() <= found.size());
    const u64 count = starts.size() - 1;
    hits.reserve(starts.back());
    const std::span<u64> all(hits.data(), starts.back());
    detail::with_threads(how.threads, [&] {
      detail::find_hits(*data_, how.backend, found.span().subspan(first, count), starts, all);
    });
    for (u64 i = 0; i < count; ++i)
      receive(first + i, all.subspan(starts[i], starts[i + 1] - starts[i]));
    first += count;
  }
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
