// Index::tally. The hits are read as ranges of ranks, in tasks of equal size, and are never sorted
// by position.
#include <numeric>

#include "host/access/arrays.hpp"
#include "host/access/shards.hpp"
#include "host/index/holders.hpp"
#include "host/search/ranges.hpp"

namespace sufsync {
namespace detail {
namespace {

constexpr u64 hits_a_task = u64{1} << 14;

/// Some hits of consecutive patterns.
struct TallyTask {
  struct Share {
    u64 pattern;
    u64 hits_end, holdings_end;  // in the task's hits, and in its result
  };

  std::vector<Interval> ranges;
  std::vector<u64> starts{0};  // of each range's hits
  std::vector<Share> shares;
  std::vector<Holding> holdings;
};

/// Appends how often each holder is in `hits`, by holder. `counts` is zeros before and after.
void count_holders(std::span<u64> hits, u64 holders, std::vector<u32>& counts,
                   std::vector<Holding>& holdings) {
  if (holders > 16 * hits.size()) {
    std::ranges::sort(hits);
    for (u64 i = 0; i < hits.size(); ++i) {
      if (i == 0 || hits[i] != hits[i - 1]) holdings.push_back({hits[i], 0});
      ++holdings.back().count;
    }
    return;
  }
  counts.resize(holders);
  for (const u64 holder : hits) ++counts[holder];
  u64 size = holdings.size();
  holdings.resize(size + min_of(holders, hits.size()) + 1);
  for (u64 holder = 0; holder < holders; ++holder) {
    holdings[size] = {holder, counts[holder]};
    size += u64{std::exchange(counts[holder], 0) != 0};
  }
  holdings.resize(size);
}

/// Sorts the holdings, and joins those of one holder.
void merge_holdings(std::vector<Holding>& holdings) {
  std::ranges::sort(holdings, {}, &Holding::holder);
  u64 merged = 0;
  for (const Holding holding : holdings) {
    if (merged != 0 && holdings[merged - 1].holder == holding.holder) {
      holdings[merged - 1].count += holding.count;
    } else {
      holdings[merged++] = holding;
    }
  }
  holdings.resize(merged);
}

class Tally {
 public:
  Tally(const IndexData& index, const HolderTable& holders, const Index::Holdings& receive,
        const QueryOptions& how)
      : index_(index), holders_(holders), receive_(receive), how_(how) {
    with_threads(how.threads, [&] { tasks_.resize(8 * u64{thread_count()}); });
  }

  /// Patterns come in order.
  void add(u64 pattern, Interval ranks) {
    while (ranks.size() != 0) {
      TallyTask& task = tasks_[filled_];
      const u64 size = min_of(ranks.size(), hits_a_task - task.starts.back());
      task.ranges.push_back({ranks.begin, ranks.begin + size});
      task.starts.push_back(task.starts.back() + size);
      if (task.shares.empty() || task.shares.back().pattern != pattern)
        task.shares.push_back({pattern, 0, 0});
      task.shares.back().hits_end = task.starts.back();
      ranks.begin += size;
      if (task.starts.back() == hits_a_task && ++filled_ == tasks_.size()) flush();
    }
  }

  void finish(u64 patterns) {
    filled_ += u64{!tasks_[filled_].ranges.empty()};
    flush();
    give_before(patterns);
  }

 private:
  void run(TallyTask& task) const {
    const auto room = std::make_unique_for_overwrite<u64[]>(task.starts.back());
    const std::span hits(room.get(), task.starts.back());
    read_hits(index_, how_.backend, task.ranges, task.starts, hits);
    holders_.find(hits);
    std::vector<u32> counts;
    task.holdings.clear();
    for (u64 begin = 0; TallyTask::Share & share : task.shares) {
      count_holders(hits.subspan(begin, share.hits_end - begin), holders_.count(), counts,
                    task.holdings);
      share.holdings_end = task.holdings.size();
      begin = share.hits_end;
    }
  }

  void flush() {
    with_threads(how_.threads, [&] { for_each_index(filled_, [&](u64 i) { run(tasks_[i]); }); });
    for (TallyTask& task : std::span(tasks_).first(std::exchange(filled_, 0))) {
      for (u64 begin = 0; const TallyTask::Share& share : task.shares) {
        give_before(share.pattern);
        gather(std::span(task.holdings).subspan(begin, share.holdings_end - begin));
        begin = share.holdings_end;
      }
      task.ranges.clear();
      task.starts.resize(1);
      task.shares.clear();
    }
  }

  /// A pattern may have hits in many tasks. Their counts are merged whenever they have doubled.
  void gather(std::span<const Holding> more) {
    if (held_.empty()) merged_ = more.size();
    held_.insert(held_.end(), more.begin(), more.end());
    if (held_.size() > 2 * merged_) merge();
  }

  void merge() {
    merge_holdings(held_);
    merged_ = held_.size();
  }

  void give_before(u64 pattern) {
    for (; current_ < pattern; ++current_) {
      if (held_.size() > merged_) merge();
      receive_(current_, held_);
      held_.clear();
    }
  }

  const IndexData& index_;
  const HolderTable& holders_;
  const Index::Holdings& receive_;
  const QueryOptions& how_;
  std::vector<TallyTask> tasks_;
  u64 filled_ = 0;
  u64 current_ = 0;            // the first pattern that has not been given
  std::vector<Holding> held_;  // Its counts so far. The first merged_ are distinct and in order.
  u64 merged_ = 0;
};

/// A row has the number of a pattern's holdings, and then those.
const ShardJob tally_job("tally", [](const Index& shard, const Question& question,
                                     const Emit& emit) {
  RowWriter rows(emit);
  const auto add = [&](u64 pattern, std::span<const Holding> holdings) {
    if (!holdings.empty()) rows.add(pattern, holdings.size());
    for (const auto [holder, count] : holdings) rows.add(holder, count);
  };
  shard.tally(*question.patterns, add, static_cast<Holder>(question.numbers.at(0)), question.how);
  rows.flush();
});

void tally_in_shards(const IndexData& index, const Patterns& patterns,
                     const Index::Holdings& receive, Holder by, const QueryOptions& how) {
  const Folder& folder = *index.folder;
  const Holders holders(index, by);
  ShardRows rows(index, questions_for(index, tally_job, patterns, how, {static_cast<u64>(by)}));
  std::vector<Holding> held;
  for (u64 pattern = 0; pattern < patterns.size(); ++pattern, held.clear()) {
    for (u64 shard = 0; shard < folder.size(); ++shard) {
      const auto add = [&](u64 own, u64 count) {
        held.push_back({holders.of_shard(shard, own), count});
      };
      rows.for_rows(shard, pattern, [&](Spool::Reader& row) {
        for (u64 left = row.next(); left != 0; --left) {
          const u64 own = row.next();
          add(own, row.next());
        }
      });
      if (!patterns[pattern].empty() || shard + 1 == folder.size()) continue;
      // An empty pattern also matches at a separator, which belongs to the record before it.
      const TextTables& text = folder[shard].data->view.text;
      add(HolderTable(text, folder[shard].size(), by).holder_of(text.records - 1),
          how.strand == Strand::both ? 2 : 1);
    }
    if (by != Holder::record || patterns[pattern].empty()) merge_holdings(held);
    receive(pattern, held);
  }
}

}  // namespace
}  // namespace detail

void Index::tally(const Patterns& patterns, const Holdings& receive, Holder by,
                  const QueryOptions& how) const {
  if (const auto own = folded(patterns)) return tally(*own, receive, by, how);
  using detail::u64;
  if (how.has_edits()) {
    const auto drop_edits = [&](u64 pattern, auto holdings, auto /*fewest*/) {
      receive(pattern, holdings);
    };
    return tally_with_edits(patterns, drop_edits, by, how);
  }
  if (data_->folder) return detail::tally_in_shards(*data_, patterns, receive, by, how);
  const detail::Search search(*data_, how,
                              {.query = "tally",
                               .arrays = {true, false},
                               .strands = detail::StrandRule::on_request,
                               .takes_mismatches = true},
                              patterns.size());
  detail::Tally tally(*data_, detail::Holders(*data_, by).table(), receive, how);
  const auto of_lists = [&](u64 first, const detail::RankLists& lists) {
    for (u64 list = 0; list < lists.size(); ++list) {
      for (u64 i = lists.start(list); i < lists.start(list + 1); ++i)
        tally.add(first + list / lists.strands, lists.ranges[i]);
    }
  };
  const auto of_source = [&](u64 pattern, const detail::RangeSource& source) {
    source([&](const detail::HitRange& range) { tally.add(pattern, range.ranks); });
  };
  find_ranges(search, patterns, npos, {of_lists, of_source});
  tally.finish(patterns.size());
}

std::vector<std::uint64_t> Index::holders_of_all(const Patterns& patterns, Holder by,
                                                 const QueryOptions& how) const {
  using detail::u64;
  std::vector<u64> all(patterns.size() == 0 ? detail::Holders(*data_, by).count() : 0);
  std::iota(all.begin(), all.end(), 0);
  const auto keep_common = [&](u64 pattern, std::span<const Holding> holdings) {
    std::vector<u64> common;
    for (const Holding holding : holdings) {
      if (pattern == 0 || std::ranges::binary_search(all, holding.holder))
        common.push_back(holding.holder);
    }
    all = std::move(common);
  };
  tally(patterns, keep_common, by, how);
  return all;
}

}  // namespace sufsync
