// Index::ranks and count.
#include "host/access/arrays.hpp"
#include "host/search/ranges.hpp"

namespace sufsync {

using detail::u64;

namespace {

void check_room(const Patterns& patterns, u64 answers) {
  if (patterns.size() == answers) return;
  throw UsageError("there are " + std::to_string(patterns.size()) + " patterns, but room for " +
                   std::to_string(answers) + " answers");
}

}  // namespace

void Index::check_support(Job job, Backend backend) const {
  if (job == Job::search) return require_search_kernel(*data_, backend);
  detail::require_cpu(backend, "extract");
  check_answerable(data_->view.only, detail::Query::isa, "extract");
}

void Index::ranks(const Patterns& patterns, std::span<Interval> ranks,
                  const QueryOptions& how) const {
  check_room(patterns, ranks.size());
  const detail::Search search(*data_, how, {.query = "ranks", .takes_devices = true},
                              patterns.size());
  find_exact(
      search, patterns, detail::Want::ranks,
      [&](u64 first, std::span<const Interval> found) { std::ranges::copy(found, &ranks[first]); });
}

void Index::count(const Patterns& patterns, std::span<u64> counts, const QueryOptions& how) const {
  check_room(patterns, counts.size());
  const detail::Search search(*data_, how,
                              {.query = "count",
                               .strands = detail::StrandRule::on_request,
                               .takes_mismatches = true,
                               .takes_devices = true},
                              patterns.size());
  if (detail::allows_mismatches(how)) return count_with_mismatches(search, patterns, counts);
  if (search.has_spellings()) {
    const detail::RankLists lists = find_lists(search, patterns);
    for (u64 i = 0; i < counts.size(); ++i) counts[i] = lists.hits(i);
    return;
  }
  find_exact(
      search, patterns, detail::Want::count, [&](u64 first, std::span<const Interval> found) {
        for (u64 i = 0; i < found.size(); i += search.strands)
          counts[first++] = found[i].size() + (search.strands == 2 ? found[i + 1].size() : 0);
      });
}

Interval Index::ranks(std::string_view pattern) const {
  Interval found;
  ranks({pattern}, {&found, 1});
  return found;
}

u64 Index::count(std::string_view pattern) const { return ranks(pattern).size(); }

}  // namespace sufsync
