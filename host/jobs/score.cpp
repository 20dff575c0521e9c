// Index::score. It walks along a pattern, and keeps the context: the longest string that ends at
// the current position and occurs in the text.
//
// A short context is searched for again at each position. A long one is followed in the text
// instead. While its first and its last suffix go on as the pattern does, its ranks stay the same,
// so a copied passage costs one comparison. Where only some suffixes go on, they are found by
// bisection. Many walks advance together.
#include "host/access/shards.hpp"
#include "host/access/suffix_reader.hpp"
#include "host/base/fast_paths.hpp"
#include "host/search/shortened_runs.hpp"
#include "host/search/two_strand_scores.hpp"

namespace sufsync {
namespace detail {
namespace {

/// Positions whose scores are found in one walk. The context of the first is below `too_long`.
struct Stretch {
  u64 begin, end, too_long;
};

class Scorer {
 public:
  Scorer(const Search& search, std::span<const u32> codes, std::span<Score> scores,
         u64 long_context)
      : search_(search),
        index_(search.index),
        codes_(codes),
        scores_(scores),
        long_context_(long_context),
        reader_(index_, search.routines) {}

  void run(std::span<const Stretch> stretches) {
    for (const Stretch& stretch : stretches) {
      Walk& walk = walks_.emplace_back(Walk{.at = stretch.begin, .end = stretch.end});
      start_search(walk, stretch.too_long);
      settle_search(walk);
    }
    for (drop_finished(); !walks_.empty(); drop_finished()) {
      search();
      drop_finished();
      read_text();
    }
  }

 private:
  enum class Stage { searching, comparing, narrowing };

  struct Context {
    u64 length = 0;
    Interval ranks = {};
  };

  struct Walk {
    u64 at, end;
    bool has_context = false;
    Context context = {};  // of `at`
    Stage stage = Stage::searching;
    u64 tried = 0;  // While it searches: the most that the next context can be.
    u64 reach = 0;  // how far it compares, or how far from an end it next bisects
    /// While it narrows: the ranks among which those that go on begin, and those where they end.
    std::array<Interval, 2> bounds = {};
  };

  void drop_finished() {
    std::erase_if(walks_, [](const Walk& walk) { return walk.at == walk.end; });
  }

  void write_score(Walk& walk, u64 count) {
    const u64 symbols = index_.view.n - min_of(index_.view.n, index_.view.text.records - 1);
    const Context& context = walk.context;
    scores_[walk.at++] = {context.length, context.length == 0 ? symbols : context.ranks.size(),
                          count};
  }

  /// Takes the context of the next position, or the first one.
  void move_on(Walk& walk, Context next) {
    if (std::exchange(walk.has_context, true))
      write_score(walk, next.length == walk.context.length + 1 ? next.ranks.size() : 0);
    walk.context = next;
    if (walk.at == walk.end) return;
    if (next.length < long_context_) return start_search(walk, next.length + 2);
    walk.stage = Stage::comparing;
    walk.reach = 8;
  }

  void start_search(Walk& walk, u64 too_long) const {
    walk.stage = Stage::searching;
    walk.tried = walk.has_context && codes_[walk.at] == no_code ? 0 : too_long - 1;
  }

  /// Moves on for as long as no search is needed.
  void settle_search(Walk& walk) {
    while (walk.at != walk.end && walk.stage == Stage::searching && walk.tried == 0)
      move_on(walk, {});
  }

  void search() {
    sought_.clear();
    for (const Walk& walk : walks_) {
      if (walk.stage == Stage::searching)
        sought_.push_back(
            {codes_.first(walk.at + u64{walk.has_context}).last(walk.tried), Want::longest});
    }
    search_.find(sought_);
    for (const PatternSearch* answer = sought_.data(); Walk & walk : walks_) {
      if (walk.stage != Stage::searching) continue;
      move_on(walk,
              answer->ranks.size() == 0 ? Context{} : Context{answer->matched, answer->ranks});
      ++answer;
      settle_search(walk);
    }
  }

  /// The order of what follows a suffix's context: its code plus 1, or 0 at a record's end.
  [[nodiscard]] u64 key_at(std::span<const u32> text, u64 at) const {
    return at >= text.size() || index_.codes().is_separator(text[at]) ? 0 : u64{text[at]} + 1;
  }

  /// The rank that a bisection reads. It tries near the outer end first, where most bounds are.
  static u64 probe(const Walk& walk, u64 side) {
    const Interval bound = walk.bounds[side];
    const u64 step = min_of(walk.reach, bound.size() / 2);
    return side == 0 ? bound.begin + step : bound.end - 1 - step;
  }

  /// What one read of the text showed.
  struct Seen {
    u64 same;  // symbols, with the pattern
    u64 key;   // of the next one
  };

  void read_text() {
    readers_.clear();
    for (Walk& walk : walks_) {
      const Context& context = walk.context;
      for (u64 side = 0; side < 2 && walk.stage != Stage::searching; ++side) {
        if (walk.stage == Stage::comparing) {
          if (side == 1 && context.ranks.size() == 1) break;
          walk.reach = min_of(walk.reach, walk.end - walk.at);
          reader_.ask_inside(side == 0 ? context.ranks.begin : context.ranks.end - 1,
                             context.length, walk.reach);
        } else {
          if (walk.bounds[side].size() == 0) continue;
          reader_.ask_inside(probe(walk, side), context.length, 1);
        }
        readers_.push_back(&walk);
      }
    }
    if (readers_.empty()) return;
    note_use(FastPath::scores_from_text);
    seen_.clear();
    reader_.read([&](u64 i, u64 /*position*/, std::span<const u32> text) {
      const auto stop = std::ranges::mismatch(text, codes_.subspan(readers_[i]->at)).in1;
      const auto same = static_cast<u64>(stop - text.begin());
      seen_.push_back({same, key_at(text, same)});
    });
    for (u64 first = 0, last = 0; first < readers_.size(); first = last + 1) {
      Walk& walk = *readers_[first];
      last = first + u64{first + 1 < readers_.size() && readers_[first + 1] == &walk};
      walk.stage == Stage::comparing ? compare(walk, seen_[first], seen_[last])
                                     : narrow(walk, seen_[first], seen_[last]);
      settle_search(walk);
    }
  }

  void compare(Walk& walk, Seen first, Seen last) {
    const u64 same = min_of(first.same, last.same);
    const Interval ranks = walk.context.ranks;
    for (u64 i = 0; i < same; ++i, ++walk.context.length) write_score(walk, ranks.size());
    if (same == walk.reach) {
      walk.reach = min_of(4 * same, 1024);
      return;
    }
    const u64 key = u64{codes_[walk.at]} + 1;
    const bool first_goes_on = first.same > same, last_goes_on = last.same > same;
    if ((!first_goes_on && first.key > key) || (!last_goes_on && last.key < key) ||
        ranks.size() == 1)
      return start_search(walk, walk.context.length + 1);
    const Interval inner{ranks.begin + 1, ranks.end - 1};
    walk.stage = Stage::narrowing;
    walk.reach = 0;
    walk.bounds = {first_goes_on ? Interval{ranks.begin, ranks.begin} : inner,
                   last_goes_on ? Interval{ranks.end, ranks.end} : inner};
    settle_bounds(walk);
  }

  void narrow(Walk& walk, Seen first, Seen last) {
    const u64 key = u64{codes_[walk.at]} + 1;
    for (u64 side = 0; side < 2; ++side) {
      Interval& bound = walk.bounds[side];
      if (bound.size() == 0) continue;
      const Seen seen = side == 0 ? first : last;
      const bool is_before = seen.same != 0 ? side == 1 : seen.key < key;
      const u64 rank = probe(walk, side);
      bound = is_before ? Interval{rank + 1, bound.end} : Interval{bound.begin, rank};
    }
    walk.reach = min_of(4 * walk.reach + 1, max_text_size);
    settle_bounds(walk);
  }

  void settle_bounds(Walk& walk) {
    if (walk.bounds[0].size() + walk.bounds[1].size() != 0) return;
    const Interval ranks{walk.bounds[0].begin, walk.bounds[1].begin};
    ranks.begin < ranks.end ? move_on(walk, {walk.context.length + 1, ranks})
                            : start_search(walk, walk.context.length + 1);
  }

  const Search& search_;
  const IndexData& index_;
  std::span<const u32> codes_;  // of all patterns
  std::span<Score> scores_;
  u64 long_context_;
  SuffixReader reader_;
  std::vector<Walk> walks_;
  std::vector<PatternSearch> sought_;
  std::vector<Walk*> readers_;  // the walk of each of the reader's requests
  std::vector<Seen> seen_;
};

/// A walk waits for each of its searches, so many short walks are faster than one long one. A
/// pattern is tested at regular places, and is cut at each where the `window` symbols before it do
/// not occur. That bounds the context there.
std::vector<Stretch> stretches_of(const Search& search, std::span<const u32> codes,
                                  std::span<const u64> starts, u64 window) {
  std::vector<Stretch> stretches;
  for (u64 i = 0; i + 1 < starts.size(); ++i) {
    for (u64 at = starts[i]; at < starts[i + 1]; at += 8 * window)
      stretches.push_back(
          {at, min_of(starts[i + 1], at + 8 * window), at == starts[i] ? 1 : window});
  }
  for_chunks(stretches.size(), 512, [&](u64 begin, u64 end) {
    std::vector<PatternSearch> windows;
    std::vector<Stretch*> owners;
    for (Stretch& stretch : std::span(stretches).subspan(begin, end - begin)) {
      if (stretch.too_long == 1) continue;
      const auto before = codes.first(stretch.begin).last(window);
      const auto known =
          static_cast<u64>(std::find(before.rbegin(), before.rend(), no_code) - before.rbegin());
      stretch.too_long = min_of(known + 1, window);
      if (known < window) continue;
      windows.push_back({before, Want::count});
      owners.push_back(&stretch);
    }
    search.find(windows);
    for (u64 k = 0; k < windows.size(); ++k) {
      if (windows[k].is_found()) owners[k]->too_long = npos;
    }
  });
  u64 kept = 0;
  for (const Stretch stretch : stretches) {
    if (stretch.too_long == npos) {
      stretches[kept - 1].end = stretch.end;
    } else {
      stretches[kept++] = stretch;
    }
  }
  stretches.resize(kept);
  return stretches;
}

void score_forward(const Search& search, const Patterns& patterns, std::span<Score> scores) {
  std::vector<u64> starts{0};
  for (u64 i = 0; i < patterns.size(); ++i) starts.push_back(starts.back() + patterns[i].size());
  const std::span<const u32> symbols = symbols_of(patterns, {0, patterns.size()});
  std::vector<u32> codes(symbols.size());
  for_chunks(codes.size(), u64{1} << 16, [&](u64 begin, u64 end) {
    search.code(symbols.subspan(begin, end - begin), 0, &codes[begin]);
  });
  const u64 long_context = search.length_by_chance() * 6 / 5;
  const auto stretches = stretches_of(search, codes, starts, 2 * long_context);
  const u64 grain = std::clamp<u64>(stretches.size() / thread_count() / 2, 16, 256);
  for_chunks(stretches.size(), grain, [&](u64 begin, u64 end) {
    Scorer(search, codes, scores, long_context)
        .run(std::span(stretches).subspan(begin, end - begin));
  });
}

void score_all(const Search& search, const Patterns& patterns, std::span<Score> scores) {
  if (const ShortenedRuns runs(search, patterns, {0, patterns.size()}); runs.any()) {
    std::vector<Score> fewer(runs.patterns().total_symbols());
    score_all(search, runs.patterns(), fewer);
    return runs.restore(fewer, scores);
  }
  if (!search.has_spellings()) score_forward(search, patterns, scores);
  if (search.strands == 2) add_reverse_scores(search, patterns, scores);
}

const ShardJob score_job("score",
                         [](const Index& shard, const Question& question, const Emit& emit) {
                           static_assert(sizeof(Score) == 3 * sizeof(u64));
                           std::vector<Score> scores(question.patterns->total_symbols());
                           shard.score(*question.patterns, scores, question.how);
                           emit({reinterpret_cast<const u64*>(scores.data()), 3 * scores.size()});
                         });

/// The context is the longest that any shard has, and the shards that reach it add up.
void score_in_shards(const IndexData& index, const Patterns& patterns, std::span<Score> scores,
                     const QueryOptions& how) {
  std::ranges::fill(scores, Score());
  ask_shards(index, questions_for(index, score_job, patterns, how),
             [&](u64 /*shard*/, std::span<const u64> own) {
               for (u64 i = 0; i < own.size() / 3; ++i) {
                 Score& all = scores[i];
                 if (own[3 * i] > all.length) all = {own[3 * i], 0, 0};
                 if (own[3 * i] == all.length)
                   all = {all.length, all.context + own[3 * i + 1], all.count + own[3 * i + 2]};
               }
             });
}

}  // namespace
}  // namespace detail

void Index::score(const Patterns& patterns, std::span<Score> scores,
                  const QueryOptions& how) const {
  if (const auto own = folded(patterns)) return score(*own, scores, how);
  if (scores.size() != patterns.total_symbols()) {
    throw UsageError("the patterns have " + std::to_string(patterns.total_symbols()) +
                     " symbols, but there is room for " + std::to_string(scores.size()) +
                     " scores");
  }
  if (data_->folder) return detail::score_in_shards(*data_, patterns, scores, how);
  const detail::Search search(*data_, how, {"score", {true, true}, detail::StrandRule::on_request},
                              scores.size());
  search.on_threads([&] { detail::score_all(search, patterns, scores); });
}

}  // namespace sufsync
