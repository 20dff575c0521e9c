// Index::ranks and count.
#include "host/access/arrays.hpp"
#include "host/access/shards.hpp"
#include "host/search/edits/edits.hpp"
#include "host/search/ranges.hpp"

namespace sufsync {

using detail::u64;

namespace {

void check_room(const Patterns& patterns, u64 answers) {
  if (patterns.size() == answers) return;
  throw UsageError("there are " + std::to_string(patterns.size()) + " patterns, but room for " +
                   std::to_string(answers) + " answers");
}

const detail::ShardJob count_job("count", [](const Index& shard, const detail::Question& question,
                                             const detail::Emit& emit) {
  std::vector<u64> counts(question.patterns->size());
  shard.count(*question.patterns, counts, question.how);
  emit(counts);
});

/// An empty pattern also matches at the separators between the shards.
void count_in_shards(const detail::IndexData& index, const Patterns& patterns,
                     std::span<u64> counts, const QueryOptions& how) {
  const u64 between = (index.folder->size() - 1) * (how.strand == Strand::both ? 2 : 1);
  for (u64 i = 0; i < counts.size(); ++i) counts[i] = patterns[i].empty() ? between : 0;
  ask_shards(index, questions_for(index, count_job, patterns, how),
             [&](u64 /*shard*/, std::span<const u64> own) {
               for (u64 i = 0; i < own.size(); ++i) counts[i] += own[i];
             });
}

}  // namespace

void Index::check_support(Job job, Backend backend) const {
  if (job == Job::search) return require_search_kernel(*data_, backend);
  detail::require_cpu(backend, "extract");
  check_answerable(data_->view.only, detail::Query::isa, "extract");
}

void Index::ranks(const Patterns& patterns, std::span<Interval> ranks,
                  const QueryOptions& how) const {
  if (const auto own = folded(patterns)) return this->ranks(*own, ranks, how);
  data_->require_file("ranks");
  check_room(patterns, ranks.size());
  const detail::Search search(*data_, how, {.query = "ranks", .takes_devices = true},
                              patterns.size());
  find_exact(
      search, patterns, detail::Want::ranks,
      [&](u64 first, std::span<const Interval> found) { std::ranges::copy(found, &ranks[first]); });
}

void Index::count(const Patterns& patterns, std::span<u64> counts, const QueryOptions& how) const {
  if (const auto own = folded(patterns)) return count(*own, counts, how);
  check_room(patterns, counts.size());
  if (data_->folder) return count_in_shards(*data_, patterns, counts, how);
  const detail::Search search(*data_, how,
                              {.query = "count",
                               .strands = detail::StrandRule::on_request,
                               .takes_mismatches = true,
                               .takes_devices = true},
                              patterns.size());
  if (how.has_edits()) return count_with_edits(search, patterns, counts);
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

u64 Index::count(std::string_view pattern) const {
  u64 found = 0;
  count({pattern}, {&found, 1});
  return found;
}

}  // namespace sufsync
