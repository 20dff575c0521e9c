// Index::ranks, count and locate.
#include <sufsync/error.hpp>

#include "host/device/backends.hpp"
#include "host/input/pattern_file.hpp"
#include "host/queries/hits.hpp"
#include "host/queries/query.hpp"

namespace sufsync {
namespace detail {
namespace {

/// locate() holds the hits of as many patterns as fit in this, or of one.
constexpr u64 most_hits = u64{1} << 19;

void find_ranks(const IndexData& index, const Patterns& patterns, std::span<Interval> ranks,
                Backend backend) {
  const IndexView& view = index.view;
  const Engine engine = engine_for(backend);
  const Codes& codes = index.codes();
  const std::shared_ptr<const Finder> finder = index.finder(patterns.size());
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
    finder->find(engine.routines, sought);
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
  for (const Query query : {Query::sa, Query::isa}) {
    if (data_->view.structure->needed_to_find().has(query))
      check_answerable(data_->view.only, query, "search");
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
  check_answerable(data_->view.only, Query::sa, "locate");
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

void Index::read_patterns(const std::filesystem::path& path,
                          const std::function<void(const PatternBatch&)>& receive,
                          PatternFormat format, const Notice& notice) const {
  detail::Notes notes(notice);
  detail::read_patterns(detail::open_source(path), format, data_->view.content(), notes, {},
                        receive);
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
