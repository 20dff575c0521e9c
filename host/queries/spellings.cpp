// Suppose that one spelling has been tried. Any spelling that matches further must differ from it
// at a T or U, within the part that matched or just after it. So each attempt branches at those
// places. A branch goes on with the letter that it changed to, since a record mostly keeps to one
// of the two. Most branches fail a short search of their last few symbols, and so are never made.
#include "host/queries/spellings.hpp"

namespace sufsync::detail {

struct SpellingFinder::Attempt {
  u64 pattern;
  u64 fixed;  // steps, which its branches do not change
  std::vector<u32> codes;
};

u32 SpellingFinder::twin_of(u32 code) const {
  for (const auto& [t, u] : twins_) {
    if (code == t || code == u) return code ^ t ^ u;
  }
  return code;
}

SpellingFinder::Attempt SpellingFinder::changed_at(const Attempt& from, u64 step) const {
  Attempt branch{from.pattern, step + 1, from.codes};
  const u64 size = from.codes.size();
  const u32 old = from.codes[place(step, size)];
  const u32 twin = twin_of(old);
  for (; step < size; ++step) {
    if (u32& code = branch.codes[place(step, size)]; code == old) code = twin;
  }
  return branch;
}

std::vector<SpellingFinder::Attempt> SpellingFinder::branches_of(const Routines& routines,
                                                                 const Attempt& from,
                                                                 u64 matched) const {
  constexpr u64 window = 20;
  const u64 size = from.codes.size();
  std::vector<u64> steps;
  for (u64 step = from.fixed; step < min_of(size, matched + 1); ++step) {
    if (const u32 code = from.codes[place(step, size)]; twin_of(code) != code)
      steps.push_back(step);
  }
  std::vector<u32> codes(steps.size() * window);
  std::vector<PatternSearch> windows;
  for (const u64 step : steps) {
    const std::span own =
        std::span(codes).subspan(windows.size() * window, min_of(window, step + 1));
    for (u64 i = 0; i < own.size(); ++i) {
      const u32 code = from.codes[place(step - i, size)];
      own[place(own.size() - 1 - i, own.size())] = i == 0 ? twin_of(code) : code;
    }
    windows.push_back({own, false});
  }
  exact_->find(routines, windows);
  std::vector<Attempt> branches;
  for (u64 i = 0; i < steps.size(); ++i) {
    if (windows[i].is_found()) branches.push_back(changed_at(from, steps[i]));
  }
  return branches;
}

void SpellingFinder::find_all(const Routines& routines, std::span<PatternSearch> patterns,
                              const std::function<void(u64, Interval)>& found) const {
  constexpr u64 most_together = 256;
  std::vector<Attempt> waiting;
  for (u64 i = 0; i < patterns.size(); ++i) {
    waiting.push_back({i, 0, {patterns[i].codes.begin(), patterns[i].codes.end()}});
    patterns[i].matched = 0;
    patterns[i].ranks = {};
  }
  while (!waiting.empty()) {
    const auto first =
        waiting.end() - static_cast<std::ptrdiff_t>(min_of(waiting.size(), most_together));
    const std::vector<Attempt> attempts(std::make_move_iterator(first),
                                        std::make_move_iterator(waiting.end()));
    waiting.erase(first, waiting.end());
    std::vector<PatternSearch> sought;
    sought.reserve(attempts.size());
    for (const Attempt& attempt : attempts)
      sought.push_back({attempt.codes, patterns[attempt.pattern].wants_ranks});
    exact_->find(routines, sought);
    for (u64 i = 0; i < attempts.size(); ++i) {
      if (PatternSearch& best = patterns[attempts[i].pattern]; sought[i].matched > best.matched) {
        best.matched = sought[i].matched;
        best.ranks = sought[i].ranks;
      }
      if (sought[i].is_found()) found(attempts[i].pattern, sought[i].ranks);
      std::ranges::move(branches_of(routines, attempts[i], sought[i].matched),
                        std::back_inserter(waiting));
    }
  }
}

void SpellingFinder::find(const Routines& routines, std::span<PatternSearch> patterns) const {
  find_all(routines, patterns, [](u64 /*pattern*/, Interval /*ranks*/) {});
}

}  // namespace sufsync::detail
