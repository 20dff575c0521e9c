#include "host/search/shortened_runs.hpp"

#include "host/base/fast_paths.hpp"

namespace sufsync::detail {
namespace {

/// A run of twice this length is always found, if its period is short. Shorter ones cost little.
constexpr u64 least_window = 128;

struct PatternRun {
  u64 pattern, begin, end, period;
  u64 bound = 0;  // as in Cut

  [[nodiscard]] std::array<u64, 3> key() const { return {pattern, begin, end}; }
  bool operator==(const PatternRun&) const = default;
};

/// Returns the window's least period, if that is at most an eighth of it, and otherwise 0. It gives
/// up on a window that is nearly periodic in many ways, so as to take linear time.
u64 short_period(std::span<const u32> window) {
  for (u64 period = 1, compared = 0; 8 * period <= window.size() && compared < 4 * window.size();
       ++period) {
    if (std::memcmp(window.data(), window.data() + period, 4 * sizeof(u32)) != 0) continue;
    const auto rest = window.subspan(period);
    const auto same = static_cast<u64>(std::ranges::mismatch(rest, window).in1 - rest.begin());
    if (same == rest.size()) return period;
    compared += same;
    period = std::max(period, same);  // By Fine and Wilf's lemma, any other period is longer.
  }
  return 0;
}

/// Tries windows of growing sizes. So it finds the runs that have 64 periods or more.
void add_runs(std::span<const u32> symbols, u64 pattern, std::vector<PatternRun>& runs) {
  for (u64 size = least_window; 2 * size <= symbols.size(); size *= 4) {
    for (u64 at = 0; at + size <= symbols.size();) {
      const u64 period = short_period(symbols.subspan(at, size));
      u64 begin = std::exchange(at, at + size);
      if (period == 0) continue;
      while (begin != 0 && symbols[begin - 1] == symbols[begin - 1 + period]) --begin;
      while (at < symbols.size() && symbols[at] == symbols[at - period]) ++at;
      runs.push_back({pattern, begin, at, period});
    }
  }
}

/// A match of m symbols in the run has all but a period of them in common with the match at the
/// run's end. So one search bounds them all.
void find_bound(const Search& search, std::span<const u32> symbols, PatternRun& run) {
  std::vector<u32> codes(symbols.size());
  for (u64 strand = 0; strand < search.strands; ++strand) {
    PatternSearch whole{codes, Want::length};
    // If the text lacks one of its symbols, no match has a whole period.
    if (search.code(symbols, strand, codes.data())) search.find({&whole, 1});
    run.bound = std::max(run.bound, whole.matched + run.period);
  }
}

}  // namespace

ShortenedRuns::ShortenedRuns(const Search& search, const Patterns& patterns, Interval own) {
  const std::vector<PatternRun> runs =
      collect_chunks(own.size(), patterns_a_tile(patterns), [&](u64 begin, u64 end) {
        std::vector<PatternRun> some;
        for (u64 i = begin; i < end; ++i) add_runs(patterns[own.begin + i], i, some);
        std::ranges::sort(some, {}, &PatternRun::key);
        some.erase(std::unique(some.begin(), some.end()), some.end());
        for (PatternRun& run : some)
          find_bound(search,
                     patterns[own.begin + run.pattern].subspan(run.begin, run.end - run.begin),
                     run);
        return some;
      });

  u64 done = 0, removed = 0;  // in the pattern of the last cut
  for (const PatternRun& run : runs) {
    if (any() && cuts_.back().pattern != run.pattern) done = removed = 0;
    const u64 begin = std::max(run.begin, done);
    const u64 stays = run.bound + 2 * run.period;
    // Where little could go, a second search of all the patterns would cost more than it saves.
    if (begin + stays + std::max(least_window / 4, run.period) > run.end) continue;
    cuts_.push_back({run.pattern, begin - removed, run.period, run.bound,
                     (run.end - begin - stays) / run.period * run.period});
    removed += cuts_.back().removed;
    done = run.end;
  }
  if (!any()) return;

  note_use(FastPath::shortened_runs);
  shortened_.reserve(own.size(), symbols_of(patterns, own).size());
  std::vector<u32> kept;
  auto cut = cuts_.begin();
  for (u64 i = 0; i < own.size(); ++i, kept.clear()) {
    std::span<const u32> rest = patterns[own.begin + i];
    for (; cut != cuts_.end() && cut->pattern == i; ++cut) {
      const auto before = rest.first(cut->begin - kept.size());
      kept.insert(kept.end(), before.begin(), before.end());
      rest = rest.subspan(before.size() + cut->removed);
    }
    kept.insert(kept.end(), rest.begin(), rest.end());
    shortened_.add(kept);
  }
}

/// A match that starts within one period after the run's first symbol lies inside the run, and so
/// do the symbols on both sides of it. So it recurs in each period that was removed.
std::vector<Mem> ShortenedRuns::restore(std::span<const Mem> mems) const {
  std::vector<Mem> all;
  u64 pattern = 0, shift = 0;  // Matches of that pattern now move this far.
  const auto add = [&](Mem mem, u64 more) {
    const u64 distance = (mem.pattern == pattern ? shift : 0) + more;
    mem.begin += distance;
    mem.end += distance;
    all.push_back(mem);
  };
  auto next = mems.begin();
  const auto add_up_to = [&](std::pair<u64, u64> last) {
    for (; next != mems.end() && std::pair(next->pattern, next->begin) <= last; ++next)
      add(*next, 0);
    return next;
  };
  for (const Cut& cut : cuts_) {
    const auto first = add_up_to({cut.pattern, cut.begin});
    const std::span<const Mem> recurring(first, add_up_to({cut.pattern, cut.begin + cut.period}));
    if (std::exchange(pattern, cut.pattern) != cut.pattern) shift = 0;
    for (u64 more = cut.period; more <= cut.removed; more += cut.period) {
      for (const Mem& mem : recurring) add(mem, more);
    }
    shift += cut.removed;
  }
  add_up_to({npos, npos});
  return all;
}

/// From `bound` symbols into the run, a context lies inside it.
void ShortenedRuns::restore(std::span<const Score> scores, std::span<Score> whole) const {
  const Score* from = scores.data();
  Score* to = whole.data();
  for (const Cut& cut : cuts_) {
    const Score* stop = scores.data() + (shortened_[cut.pattern].data() - shortened_[0].data()) +
                        cut.begin + cut.bound + cut.period;
    to = std::copy(std::exchange(from, stop), stop, to);
    for (u64 i = 0; i < cut.removed; ++i, ++to) *to = *(to - cut.period);
  }
  std::copy(from, scores.data() + scores.size(), to);
}

}  // namespace sufsync::detail
