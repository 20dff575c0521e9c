// Index::frequent.
#include "host/access/arrays.hpp"
#include "host/access/shards.hpp"
#include "host/access/text.hpp"
#include "host/search/common_passages.hpp"
#include "host/search/windows/runs.hpp"

namespace sufsync {
namespace detail {
namespace {

void add_of_file(const Index& index, const QueryOptions& how, u64 length,
                 CommonPassages& passages) {
  for_common_windows(index.data(), how, length,
                     [&](std::vector<CommonRun> runs) { return passages.add(std::move(runs)); });
}

/// The numbers are the length and how many passages to give. The reply is how often any other
/// window may occur, and then where each passage lies.
const ShardJob frequent_job("frequent", [](const Index& shard, const Question& question,
                                           const Emit& emit) {
  const u64 length = question.numbers.at(0), top = question.numbers.at(1);
  CommonPassages passages(shard, question.how, length, top);
  add_of_file(shard, question.how, length, passages);
  std::vector<u64> reply{passages.best().size() < top ? 1 : passages.least_count()};
  for (const CommonPassage& one : passages.best())
    reply.insert(reply.end(), {one.position, one.symbols.size()});
  emit(reply);
});

/// Counts the windows of some stretches in the whole folder, and adds those of at most this count.
void add_of_stretches(const Index& index, const QueryOptions& how, u64 length,
                      std::span<const Interval> stretches, u64 most, CommonPassages& passages) {
  std::vector<CommonRun> runs;
  for_texts(index, how, stretches, [&](u64 first, const Patterns& patterns) {
    find_window_runs(
        index.data(), patterns, {length}, {how.threads, how.backend, Strand::forward},
        [&](const WindowRun& run) {
          const u64 begin = stretches[first + run.pattern].begin;
          if (run.count >= passages.least_count() && run.count <= most)
            runs.push_back({run.count, {begin + run.starts.begin, begin + run.starts.end}});
        });
  });
  passages.add(std::move(runs));
}

/// Takes the windows of each shard's own passages. Returns how often any other window may occur.
u64 add_of_shards(const Index& index, const QueryOptions& how, u64 length, u64 top,
                  CommonPassages& passages) {
  const IndexData& data = index.data();
  const Patterns none;
  std::vector<Interval> stretches;
  u64 others = 0;
  ask_shards(
      data,
      questions_for(data, frequent_job, none, how, {length, 4 * min_of(top, max_text_size) + 200}),
      [&](u64 shard, std::span<const u64> reply) {
        others += reply[0];
        for (u64 i = 1; i + 1 < reply.size(); i += 2) {
          const u64 begin = (*data.folder)[shard].start + reply[i];
          stretches.push_back({begin, begin + reply[i + 1]});
        }
      });
  add_of_stretches(index, how, length, stretches, npos, passages);
  // In a small folder, it takes little time to count every window in every shard.
  if (others < passages.least_count() ||
      index.size() > data.memory.working / 16 / data.folder->size())
    return others;
  stretches.resize(index.records());
  for (u64 record = 0; record < stretches.size(); ++record)
    stretches[record] = index.record(record).positions;
  add_of_stretches(index, how, length, stretches, others, passages);
  return 0;
}

}  // namespace
}  // namespace detail

std::vector<FrequentString> Index::frequent(std::uint64_t min_length, std::uint64_t top,
                                            const QueryOptions& how, const Notice& notice) const {
  using detail::u64;
  detail::check_least_length(min_length, "repeat");
  check_query(*data_, how, {"frequent", {true, true}});
  detail::check_lcp(data_->view.lcp.has_value());
  if (top == 0 || min_length > size()) return {};
  detail::CommonPassages passages(*this, how, min_length, top);
  if (!data_->folder) {
    detail::add_of_file(*this, how, min_length, passages);
  } else if (const u64 others = detail::add_of_shards(*this, how, min_length, top, passages);
             others >= passages.least_count() && notice) {
    notice(
        "the counts are exact, but a string that no one shard has often may be missing, if it "
        "occurs " +
        std::to_string(others) + " times or fewer");
  }
  std::vector<FrequentString> all;
  Patterns patterns;
  for (const detail::CommonPassage& one : passages.best()) {
    all.push_back({one.count, 0, one.symbols});
    patterns.add(one.symbols);
  }
  tally(
      patterns, [&](u64 i, std::span<const Holding> holdings) { all[i].records = holdings.size(); },
      Holder::record, how);
  return all;
}

}  // namespace sufsync
