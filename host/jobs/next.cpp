// Index::next. A pattern's ranks are in the order of the symbols that follow it, so the ends of
// each symbol's range are found by bisection, all in one batch.
#include <numeric>

#include "host/access/shards.hpp"
#include "host/access/text.hpp"
#include "host/search/exact.hpp"

namespace sufsync {
namespace detail {
namespace {

/// The ranks of a string, and its length.
struct RankedString {
  Interval ranks;
  u64 length;

  [[nodiscard]] auto key() const { return std::tuple(ranks.begin, ranks.end, length); }
};

struct Followed {
  std::vector<Follower> followers;
  u64 ends = 0;  // of records
};

/// Puts the commonest first, and keeps so many.
void keep_top(std::vector<Follower>& followers, u64 top) {
  std::ranges::sort(followers, {},
                    [](const Follower& one) { return std::pair(~one.count, one.symbol); });
  followers.resize(min_of(followers.size(), top));
}

class NextSearch {
 public:
  explicit NextSearch(const Search& search)
      : search_(search), index_(search.index), codes_(index_.codes()) {}

  /// Finds each pattern's longest suffix that some symbol follows.
  void back_off(const CodedPatterns& coded, std::span<RankedString> prefixes) const {
    std::vector<u64> live, tried(prefixes.size()), too_long(prefixes.size());
    for (u64 i = 0; i < prefixes.size(); ++i) {
      tried[i] = static_cast<u64>(std::find(coded[i].rbegin(), coded[i].rend(), no_code) -
                                  coded[i].rbegin());
      too_long[i] = tried[i] + 1;
      prefixes[i] = {{0, index_.view.n}, 0};
      if (tried[i] != 0) live.push_back(i);
    }
    while (!live.empty()) {
      std::vector<PatternSearch> sought;
      sought.reserve(live.size());
      for (const u64 i : live) sought.push_back({coded[i].last(tried[i]), Want::longest});
      search_.find(sought);
      // Record ends sort first, so the last rank tells whether any symbol follows.
      std::vector<u64> ranks(live.size()), lengths(live.size());
      for (u64 k = 0; k < live.size(); ++k) {
        ranks[k] = std::max<u64>(sought[k].ranks.end, 1) - 1;
        lengths[k] = sought[k].matched;
      }
      read_codes(ranks, lengths);
      for (u64 k = 0; k < live.size(); ++k) {
        const u64 i = live[k], matched = sought[k].matched;
        if (ranks[k] != at_end) prefixes[i] = {sought[k].ranks, matched};
        if (ranks[k] == at_end || !sought[k].is_found())
          too_long[i] = matched + u64{ranks[k] != at_end};
        tried[i] = (prefixes[i].length + too_long[i]) / 2;
      }
      std::erase_if(live, [&](u64 i) { return prefixes[i].length + 1 >= too_long[i]; });
    }
  }

  /// Finds the symbols that follow each prefix, in no order.
  void follow(std::span<const RankedString> prefixes, std::span<Followed> followed) const {
    std::vector<Gap> gaps, later;
    std::vector<u64> asked, lengths;
    std::vector<std::vector<Keyed>> ends(prefixes.size());  // of each code's ranks, and the code
    for (u64 i = 0; i < prefixes.size(); ++i) {
      if (prefixes[i].length == 0) {
        for (u64 code = 0; code < codes_.count(); ++code)
          ends[i].push_back({codes_.first_rank(code + 1), numbered(code)});
      } else if (prefixes[i].ranks.size() != 0) {
        gaps.push_back({i, prefixes[i].ranks, at_end, npos});
      }
    }
    for (; !gaps.empty(); gaps.swap(later)) {
      asked.clear();
      lengths.clear();
      later.clear();
      for (const Gap& gap : gaps) {
        asked.push_back(gap.probe());
        lengths.push_back(prefixes[gap.prefix].length);
      }
      read_codes(asked, lengths);
      const auto go_on = [&](const Gap& gap) {
        if (gap.before >= gap.after) return;
        gap.ranks.size() == 0 ? ends[gap.prefix].push_back({gap.ranks.end, gap.before})
                              : later.push_back(gap);
      };
      for (u64 k = 0; k < gaps.size(); ++k) {
        const Gap& gap = gaps[k];
        go_on({gap.prefix, {gap.ranks.begin, gap.probe()}, gap.before, asked[k]});
        go_on({gap.prefix, {gap.probe() + 1, gap.ranks.end}, asked[k], gap.after});
      }
    }
    for (u64 i = 0; i < prefixes.size(); ++i) {
      std::ranges::sort(ends[i], {}, &Keyed::key);
      for (u64 begin = prefixes[i].ranks.begin; const auto [end, code] : ends[i]) {
        if (code != at_end) followed[i].followers.push_back({codes_.symbol(code - 1), end - begin});
        if (code == at_end) followed[i].ends = end - begin;
        begin = end;
      }
      if (prefixes[i].length == 0) followed[i].ends = index_.view.text.records;
    }
  }

 private:
  /// Here a code is 1 more, and this stands for the end of a record.
  static constexpr u64 at_end = 0;

  /// Ranks that have not been read, between two that are followed by different codes.
  struct Gap {
    u64 prefix;
    Interval ranks;
    u64 before, after;  // `after` is npos past the last rank

    [[nodiscard]] u64 probe() const {
      return after == npos ? ranks.end - 1 : ranks.begin + ranks.size() / 2;
    }
  };

  [[nodiscard]] u64 numbered(u64 code) const {
    return codes_.is_separator(code) ? at_end : code + 1;
  }

  /// Replaces each rank by the code that comes so many symbols into its suffix.
  void read_codes(std::span<u64> ranks, std::span<u64> lengths) const {
    const u64 last = index_.view.n - 1;
    index_.view.structure->answer(search_.routines, Query::sa, {}, ranks, ranks.data());
    for (u64 i = 0; i < ranks.size(); ++i) ranks[i] = min_of(lengths[i] += ranks[i], last);
    read_codes_at(index_, search_.routines, ranks);
    for (u64 i = 0; i < ranks.size(); ++i)
      ranks[i] = lengths[i] > last ? at_end : numbered(ranks[i]);
  }

  const Search& search_;
  const IndexData& index_;
  const Codes& codes_;
};

std::vector<RankedString> prefixes_of(const Search& search, const Patterns& patterns,
                                      bool backoff) {
  std::vector<RankedString> prefixes(patterns.size());
  if (backoff) {
    for_tiles(search, patterns, [&](Interval own) {
      NextSearch(search).back_off({search, patterns, own},
                                  std::span(prefixes).subspan(own.begin, own.size()));
    });
  } else {
    find_exact(search, patterns, Want::ranks, [&](u64 i, std::span<const Interval> found) {
      for (u64 k = 0; k < found.size(); ++k) prefixes[i + k] = {found[k], patterns[i + k].size()};
    });
  }
  return prefixes;
}

/// For prefixes in order, on all threads.
std::vector<Followed> followers_of(const Search& search, std::span<const RankedString> prefixes,
                                   u64 top) {
  std::vector<Followed> followers(prefixes.size());
  const u64 grain = std::clamp<u64>(prefixes.size() / thread_count() / 4, 16, 256);
  for_chunks(prefixes.size(), grain, [&](u64 begin, u64 end) {
    const auto own = std::span(followers).subspan(begin, end - begin);
    NextSearch(search).follow(prefixes.subspan(begin, end - begin), own);
    for (Followed& one : own) keep_top(one.followers, top);
  });
  return followers;
}

/// A row has the length that was used, the ends of records, the number of followers, and then
/// those.
const ShardJob next_job("next", [](const Index& shard, const Question& question, const Emit& emit) {
  RowWriter rows(emit);
  const auto add = [&](u64 pattern, u64 length, std::span<const Follower> followers, u64 ends) {
    rows.add(pattern, length, ends, followers.size());
    for (const auto [symbol, count] : followers) rows.add(u64{symbol}, count);
  };
  shard.next_with_ends(*question.patterns, add,
                       {question.numbers.at(0), question.numbers.at(1) != 0}, question.how);
  rows.flush();
});

/// Joins the rows of one pattern, and returns the length that was used. A shard that backed off
/// further than another has nothing to add.
u64 join_followers(ShardRows& rows, u64 shards, u64 pattern, Followed& all) {
  u64 longest = 0;
  std::vector<Follower>& list = all.followers;
  for (u64 shard = 0; shard < shards; ++shard) {
    rows.for_rows(shard, pattern, [&](Spool::Reader& row) {
      const u64 length = row.next(), ends = row.next();
      if (length > longest) all = {};
      longest = std::max(longest, length);
      const u64 before = list.size();
      for (u64 left = row.next(); left != 0; --left)
        list.push_back({static_cast<u32>(row.next()), row.next()});
      length == longest ? void(all.ends += ends) : list.resize(before);
    });
  }
  std::ranges::sort(list, {}, &Follower::symbol);
  u64 kept = 0;
  for (const Follower one : list) {
    if (kept != 0 && list[kept - 1].symbol == one.symbol) {
      list[kept - 1].count += one.count;
    } else {
      list[kept++] = one;
    }
  }
  list.resize(kept);
  return longest;
}

/// A shard in which records only end after a suffix backs off further than the whole does. So the
/// suffixes are found first, and then their followers.
void next_in_shards(const IndexData& index, const Patterns& patterns,
                    const Index::FollowersAndEnds& receive, const NextOptions& options,
                    const QueryOptions& how) {
  Patterns suffixes;
  if (options.backoff) {
    ShardRows rows(index, questions_for(index, next_job, patterns, how, {0, 1}));
    for (u64 pattern = 0; pattern < patterns.size(); ++pattern) {
      Followed unused;
      suffixes.add(patterns[pattern].last(min_of(
          patterns[pattern].size(), join_followers(rows, index.folder->size(), pattern, unused))));
    }
  }
  ShardRows rows(index, questions_for(index, next_job, options.backoff ? suffixes : patterns, how,
                                      {options.top == 0 ? 0 : npos, 0}));
  for (u64 pattern = 0; pattern < patterns.size(); ++pattern) {
    Followed all;
    const u64 length = join_followers(rows, index.folder->size(), pattern, all);
    keep_top(all.followers, options.top);
    receive(pattern, length, all.followers, all.ends);
  }
}

}  // namespace
}  // namespace detail

void Index::next(const Patterns& patterns, const Followers& receive, const NextOptions& options,
                 const QueryOptions& how) const {
  const auto without_ends = [&](std::uint64_t pattern, std::uint64_t length,
                                std::span<const Follower> followers,
                                std::uint64_t /*ends*/) { receive(pattern, length, followers); };
  next_with_ends(patterns, without_ends, options, how);
}

void Index::next_with_ends(const Patterns& patterns, const FollowersAndEnds& receive,
                           const NextOptions& options, const QueryOptions& how) const {
  if (const auto own = folded(patterns)) return next_with_ends(*own, receive, options, how);
  using detail::RankedString;
  using detail::u64;
  if (data_->folder) return detail::next_in_shards(*data_, patterns, receive, options, how);
  const detail::Search search(*data_, how, {"next", {true, true}}, patterns.size());
  const std::vector<RankedString> prefixes = detail::prefixes_of(search, patterns, options.backoff);
  for (u64 begin = 0, end = 0; begin < prefixes.size(); begin = end) {
    // Common patterns cost the most, and come again and again, so each distinct one is answered
    // once.
    constexpr u64 most_held = u64{1} << 24;
    std::map<decltype(RankedString().key()), u64> numbers;
    for (u64 held = 0; end < prefixes.size() && held < most_held; ++end) {
      if (numbers.emplace(prefixes[end].key(), end).second)
        held += 64 + detail::min_of(prefixes[end].ranks.size(), data_->view.text.sigma);
    }
    std::vector<RankedString> distinct;
    distinct.reserve(numbers.size());
    for (auto& [key, number] : numbers)
      distinct.push_back(prefixes[std::exchange(number, distinct.size())]);
    std::vector<detail::Followed> followers;
    search.on_threads([&] { followers = detail::followers_of(search, distinct, options.top); });
    for (u64 i = begin; i < end; ++i) {
      const detail::Followed& own = followers[numbers.at(prefixes[i].key())];
      receive(i, prefixes[i].length, own.followers, own.ends);
    }
  }
}

}  // namespace sufsync
