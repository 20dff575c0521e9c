#include "host/search/windows/runs.hpp"

#include <numeric>
#include <queue>

#include "host/access/shards.hpp"
#include "host/index/holders.hpp"
#include "host/search/exact.hpp"
#include "host/search/windows/holder_reader.hpp"

namespace sufsync::detail {
namespace {

/// What one thread searches at once. A long pattern is cut into *parts*, so that their searches
/// overlap.
class WindowTile {
 public:
  struct Part {
    u64 pattern;
    Interval starts;
  };

  WindowTile(const Search& search, const WindowNeeds& needs) : search_(search), needs_(needs) {}

  /// Takes about `most` windows from `next` on, and moves that past them.
  void take_parts(const Patterns& patterns, u64 most, Part& next) {
    const u64 longest = std::max<u64>(512, 4 * needs_.length);
    for (u64 held = 0; held < most && next.pattern < patterns.size();) {
      const u64 size = patterns[next.pattern].size(), begin = next.starts.begin;
      if (begin + needs_.length > size) {
        next = {next.pattern + 1, {}};
        continue;
      }
      next.starts.begin = min_of(begin + longest, size + 1 - needs_.length);
      parts_.push_back({next.pattern, {begin, next.starts.begin}});
      // The symbols that only the last window has take little memory.
      held += parts_.back().starts.size() + needs_.length / 8;
    }
  }

  void search(const Patterns& patterns) {
    for (const auto [pattern, starts] : parts_)
      strings_.add(patterns[pattern].subspan(starts.begin, starts.size() + needs_.length - 1));
    groups_ = find_window_groups(search_, strings_, needs_);
    if (needs_.by) read_holders();
  }

  /// `everyone` lists every holder.
  void give(std::span<const u64> everyone, const TakeRun& take) {
    for (u64 next = 0; given_ < groups_.size(); ++given_) {
      const WindowGroup& group = groups_[given_];
      std::span<const u64> holders = group.is_in_every_holder ? everyone : std::span<const u64>();
      if (has_own_holders(group)) {
        if (next + 1 == bounds_.size()) {
          read_holders();
          next = 0;
        }
        holders = std::span(holders_).subspan(bounds_[next], bounds_[next + 1] - bounds_[next]);
        ++next;
      }
      const auto [pattern, starts] = parts_[group.pattern];
      take({pattern,
            {starts.begin + group.starts.begin, starts.begin + group.starts.end},
            group.count(),
            holders});
    }
  }

 private:
  [[nodiscard]] bool has_own_holders(const WindowGroup& group) const {
    return needs_.by && !group.is_in_every_holder &&
           (needs_.enough == 0 || group.count() < needs_.enough);
  }

  /// Reads those of the groups that come next, as many as fit.
  void read_holders() {
    const u64 most =
        std::clamp<u64>(search_.index.memory.working / 256 / thread_count(), 1, 1 << 20);
    HolderReader reader(search_, search_.index.holders(needs_.by.value_or(Holder::record)));
    Patterns windows;  // A group has only the size of its spellings' ranks.
    for (const WindowGroup& group : std::span(groups_).subspan(given_)) {
      if (!has_own_holders(group)) continue;
      if (search_.has_spellings()) {
        windows.add(strings_[group.pattern].subspan(group.starts.begin, needs_.length));
        continue;
      }
      for (const Interval ranks : group.least) reader.add(ranks);
      reader.end_string();
    }
    const RankLists lists = search_.has_spellings() ? find_lists(search_, windows) : RankLists();
    for (u64 window = 0; window < windows.size(); ++window, reader.end_string()) {
      for (u64 i = lists.start(2 * window); i < lists.start(2 * window + 2); ++i)
        reader.add(lists.ranges[i]);
    }
    holders_.clear();
    bounds_ = {0};
    reader.read([&](u64 /*string*/, std::span<const u64> own) {
      holders_.insert(holders_.end(), own.begin(), own.end());
      bounds_.push_back(holders_.size());
      return holders_.size() < most;
    });
  }

  const Search& search_;
  const WindowNeeds& needs_;
  std::vector<Part> parts_;
  Patterns strings_;  // of the parts
  std::vector<WindowGroup> groups_;
  u64 given_ = 0;
  std::vector<u64> holders_, bounds_;  // those that have been read, and where each group's start
};

void runs_in_file(const IndexData& index, const Patterns& patterns, const WindowNeeds& needs,
                  const QueryOptions& how, const TakeRun& take) {
  constexpr u64 symbols_a_search = 6;
  const Search search(index, how,
                      {.query = needs.by ? "a search by holder" : "a search of windows",
                       .arrays = {needs.by.has_value(), false},
                       .strands = StrandRule::as_in_mems},
                      patterns.total_symbols() / symbols_a_search);
  const u64 holders = needs.by ? Holders(index, *needs.by).count() : 0;
  std::vector<u64> everyone(needs.enough == 0 ? holders : 0);
  std::iota(everyone.begin(), everyone.end(), 0);
  for (WindowTile::Part next{}; next.pattern < patterns.size();) {
    std::vector<WindowTile> tiles;
    search.on_threads([&] {
      constexpr u64 bytes_a_window = 256;  // if each is a group of its own
      const u64 count = 4 * u64{thread_count()};
      const u64 windows = std::clamp<u64>(
          min_of(index.memory.working / bytes_a_window, patterns.total_symbols()) / count, 1 << 10,
          1 << 16);
      while (tiles.size() < count && next.pattern < patterns.size())
        tiles.emplace_back(search, needs).take_parts(patterns, windows, next);
      for_each_index(tiles.size(), [&](u64 i) { tiles[i].search(patterns); });
    });
    for (WindowTile& tile : tiles) tile.give(everyone, take);
  }
}

/// The numbers are those of WindowNeeds. A row is a run: its starts, its count, the number of its
/// holders, and those.
const ShardJob windows_job("windows", [](const Index& shard, const Question& question,
                                         const Emit& emit) {
  WindowNeeds needs{question.numbers.at(0), question.numbers.at(1)};
  if (question.numbers.size() > 2) needs.by = static_cast<Holder>(question.numbers[2]);
  RowWriter rows(emit);
  runs_in_file(shard.data(), *question.patterns, needs, question.how, [&](const WindowRun& run) {
    rows.add(run.pattern, run.starts.begin, run.starts.end, run.count, run.holders.size());
    for (const u64 holder : run.holders) rows.add(holder);
  });
  rows.flush();
});

/// Goes along each pattern, and stops wherever a run of any shard begins or ends. Counts add, and
/// holders unite.
class RunJoin {
 public:
  RunJoin(const IndexData& index, std::span<const Question> questions, std::optional<Holder> by)
      : rows_(index, questions),
        holders_(index, by.value_or(Holder::record)),
        may_share_holders_(by.value_or(Holder::record) != Holder::record),
        runs_(questions.size()) {}

  void give(u64 pattern, const TakeRun& take) {
    for (u64 shard = 0; shard < runs_.size(); ++shard) read_next(shard, pattern);
    while (!stops_.empty()) {
      const u64 at = stops_.top().first;
      while (!stops_.empty() && stops_.top().first == at) {
        const u64 shard = stops_.top().second;
        stops_.pop();
        if (runs_[shard].starts.end == at) {
          std::erase(open_, shard);
          read_next(shard, pattern);
        } else {
          open_.push_back(shard);
          stops_.emplace(runs_[shard].starts.end, shard);
        }
      }
      if (!open_.empty()) take(joined(pattern, {at, stops_.top().first}));
    }
  }

 private:
  struct ShardRun {
    Interval starts;
    u64 count = 0;
    std::vector<u64> holders;
  };

  void read_next(u64 shard, u64 pattern) {
    Spool::Reader* const row = rows_.next_row(shard, pattern);
    if (row == nullptr) return;
    ShardRun& run = runs_[shard];
    run.starts = {row->next(), row->next()};
    run.count = row->next();
    run.holders.resize(row->next());
    for (u64& holder : run.holders) holder = holders_.of_shard(shard, row->next());
    stops_.emplace(run.starts.begin, shard);
  }

  WindowRun joined(u64 pattern, Interval starts) {
    u64 count = 0;
    united_.clear();
    for (const u64 shard : open_) {
      count += runs_[shard].count;
      united_.insert(united_.end(), runs_[shard].holders.begin(), runs_[shard].holders.end());
    }
    if (may_share_holders_ && open_.size() > 1) {
      std::ranges::sort(united_);
      united_.erase(std::unique(united_.begin(), united_.end()), united_.end());
    }
    return {pattern, starts, count, united_};
  }

  using Stop = std::pair<u64, u64>;  // a place in the pattern, and a shard

  ShardRows rows_;
  Holders holders_;
  bool may_share_holders_;
  std::vector<ShardRun> runs_;  // the current one of each shard
  std::priority_queue<Stop, std::vector<Stop>, std::greater<>> stops_;
  std::vector<u64> open_, united_;
};

}  // namespace

void find_window_runs(const IndexData& index, const Patterns& patterns, const WindowNeeds& needs,
                      const QueryOptions& how, const TakeRun& take) {
  SUFSYNC_ASSERT(needs.length != 0 && (needs.enough != 0 || needs.by));
  if (!index.folder) return runs_in_file(index, patterns, needs, how, take);
  std::vector<u64> numbers{needs.length, needs.enough};
  if (needs.by) numbers.push_back(static_cast<u64>(*needs.by));
  RunJoin join(index, questions_for(index, windows_job, patterns, how, numbers), needs.by);
  for (u64 pattern = 0; pattern < patterns.size(); ++pattern) join.give(pattern, take);
}

}  // namespace sufsync::detail
