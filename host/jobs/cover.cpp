// Index::cover, cover_summary and cover_spans.
#include "host/base/message.hpp"
#include "host/index/holders.hpp"
#include "host/search/windows/runs.hpp"

namespace sufsync {
namespace detail {
namespace {

void check_cover(const CoverOptions& options) {
  check_least_length(options.min_length, "match");
  if (std::isnan(options.min_share) || options.min_share < 0 || options.min_share > 1)
    throw UsageError(option_name("min_share") + " must be from 0 to 1");
  if (options.best && !options.by)
    throw UsageError(option_name("best") + " chooses among holders, so it needs " +
                     option_name("by"));
}

bool has_share(u64 covered, u64 length, double share) {
  return static_cast<double>(covered) / static_cast<double>(std::max<u64>(length, 1)) >= share;
}

/// Calls add(symbols, holders) for the matches of each pattern in order, and then finish(pattern).
template <class Add, class Finish>
void for_matches(const Index& index, const Patterns& patterns, const CoverOptions& options,
                 const QueryOptions& how, const Add& add, const Finish& finish) {
  u64 done = 0;
  const auto move_to = [&](u64 pattern) {
    while (done < pattern) finish(done++);
  };
  if (!options.by && options.max_count == npos) {
    const auto add_mems = [&](std::span<const Mem> mems) {
      for (const Mem& mem : mems) {
        move_to(mem.pattern);
        add(Interval{mem.begin, mem.end}, std::span<const u64>());
      }
    };
    index.mems_in_parts(patterns, add_mems, options.min_length, how);
  } else {
    // With no bound on the count, that wraps to 0: counts do not matter.
    const WindowNeeds needs{min_of(options.min_length, max_text_size), options.max_count + 1,
                            options.by};
    find_window_runs(index.data(), patterns, needs, how, [&](const WindowRun& run) {
      move_to(run.pattern);
      if (run.count <= options.max_count)
        add(Interval{run.starts.begin, run.starts.end - 1 + needs.length}, run.holders);
    });
  }
  move_to(patterns.size());
}

/// How much of one pattern each holder covers so far.
class Coverage {
 public:
  explicit Coverage(u64 holders) : all_(holders) {}

  /// Stretches come in order.
  void add(Interval stretch, u64 holder) {
    auto& [covered, end] = all_[holder];
    if (covered == 0) holdings_.push_back({holder, 0});
    covered += stretch.end - std::max(stretch.begin, end);
    end = stretch.end;
  }

  /// Returns the holdings in order, and starts again.
  std::vector<Holding> take() {
    if (all_.size() > 8 * holdings_.size()) {
      std::ranges::sort(holdings_, {}, &Holding::holder);
    } else {
      for (u64 holder = 0, next = 0; next < holdings_.size(); ++holder) {
        holdings_[next].holder = holder;
        next += u64{all_[holder].covered != 0};
      }
    }
    for (auto& [holder, count] : holdings_) count = std::exchange(all_[holder], {}).covered;
    std::vector<Holding> taken = holdings_;
    holdings_.clear();
    return taken;
  }

 private:
  struct Held {
    u64 covered = 0, end = 0;
  };

  std::vector<Held> all_;
  std::vector<Holding> holdings_;  // of those that cover any symbol
};

std::vector<Interval> gaps_between(std::span<const Interval> spans, u64 length) {
  std::vector<Interval> gaps;
  u64 begin = 0;
  for (const Interval span : spans) {
    if (span.begin > begin) gaps.push_back({begin, span.begin});
    begin = span.end;
  }
  if (begin < length) gaps.push_back({begin, length});
  return gaps;
}

}  // namespace
}  // namespace detail

using detail::u64;

void Index::cover(const Patterns& patterns, const Holdings& receive, const CoverOptions& options,
                  const QueryOptions& how) const {
  if (const auto own = folded(patterns)) return cover(*own, receive, options, how);
  detail::check_cover(options);
  if (options.invert)
    throw UsageError(detail::option_name("invert") + " needs " +
                     detail::flag_or("--spans", "cover_spans"));
  detail::Coverage coverage(options.by ? detail::Holders(*data_, *options.by).count() : 1);
  const auto add = [&](Interval stretch, std::span<const u64> holders) {
    if (!options.by) coverage.add(stretch, 0);
    for (const u64 holder : holders) coverage.add(stretch, holder);
  };
  const auto finish = [&](u64 pattern) {
    std::vector<Holding> holdings = coverage.take();
    if (!options.by) holdings.resize(1);
    const u64 length = pattern_length(patterns[pattern], content());
    const u64 least = options.best && !holdings.empty()
                          ? std::ranges::max(holdings, {}, &Holding::count).count
                          : 0;
    std::erase_if(holdings, [&](Holding holding) {
      return holding.count < least || !detail::has_share(holding.count, length, options.min_share);
    });
    receive(pattern, holdings);
  };
  detail::for_matches(*this, patterns, options, how, add, finish);
}

void Index::cover_summary(const Patterns& patterns, std::vector<Votes>& votes,
                          const CoverOptions& options, const QueryOptions& how) const {
  if (!options.by)
    throw UsageError("a summary counts the patterns of each holder, so it needs " +
                     detail::option_name("by"));
  votes.resize(detail::Holders(*data_, *options.by).count());
  CoverOptions best = options;
  best.best = true;
  const auto vote = [&](u64 /*pattern*/, std::span<const Holding> holdings) {
    for (const Holding holding : holdings)
      ++(holdings.size() == 1 ? votes[holding.holder].alone : votes[holding.holder].tied);
  };
  cover(patterns, vote, best, how);
}

void Index::cover_spans(const Patterns& patterns, const Spans& receive, const CoverOptions& options,
                        const QueryOptions& how) const {
  if (const auto own = folded(patterns)) return cover_spans(*own, receive, options, how);
  detail::check_cover(options);
  if (options.by)
    throw UsageError(detail::flag_or("--spans", "cover_spans") +
                     " takes the whole text, so it does not go with " + detail::option_name("by"));
  std::vector<Interval> spans;
  const auto add = [&](Interval stretch, std::span<const u64> /*holders*/) {
    if (spans.empty() || stretch.begin > spans.back().end) spans.push_back(stretch);
    spans.back().end = stretch.end;
  };
  const auto finish = [&](u64 pattern) {
    const u64 length = pattern_length(patterns[pattern], content());
    u64 covered = 0;
    for (const Interval span : spans) covered += span.size();
    if (options.invert) spans = detail::gaps_between(spans, length);
    if (!detail::has_share(covered, length, options.min_share)) spans.clear();
    receive(pattern, spans);
    spans.clear();
  };
  detail::for_matches(*this, patterns, options, how, add, finish);
}

}  // namespace sufsync
