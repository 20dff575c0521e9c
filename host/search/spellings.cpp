// Suppose that one spelling has been tried. Any spelling that matches further must differ from it
// at a T or U, within the part that matched or just before it. So each attempt branches at those
// places. A branch goes on with the letter that it changed to, since a record mostly keeps to one
// of the two. A branch costs as much as the whole pattern, so it is made only once searches of its
// last 20, 160, 1280 ... symbols have shown that the text has all of it so far.
#include "host/search/spellings.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 most_codes = u64{1} << 20;  // that are copied for one call of the finder

struct Attempt {
  u64 pattern;
  u64 fixed;  // steps, which its branches do not change
  /// Until a branch is tried, it shares the codes of the attempt that it comes from.
  std::shared_ptr<const std::vector<u32>> codes;
};

/// A *step* is a place in a pattern, counted from its end.
struct Speller {
  const Finder& finder;
  const Routines& routines;
  const Strands& strands;

  /// Returns the code of U for that of T, and the reverse. Any other code is returned as it is.
  [[nodiscard]] u32 twin_of(u32 code) const {
    for (const auto& [t, u] : strands.twins()) {
      if (code == t || code == u) return code ^ t ^ u;
    }
    return code;
  }

  /// Changes the letter at this step to its twin, there and at every later step.
  void change_from(u64 step, std::span<u32> codes) const {
    const u32 old = codes[codes.size() - 1 - step];
    const u32 twin = twin_of(old);
    for (; step < codes.size(); ++step) {
      if (u32& code = codes[codes.size() - 1 - step]; code == old) code = twin;
    }
  }

  /// Keeps the steps at which the text has the changed letter, with the `window` - 1 before it.
  void keep_occurring(std::span<const u32> codes, u64 window, std::vector<u64>& steps) const {
    const u64 together = ceil_div(most_codes, window);
    std::vector<u32> room(min_of(together, steps.size()) * min_of(window, codes.size()));
    std::vector<PatternSearch> windows;
    u64 kept = 0;
    for (u64 first = 0; first < steps.size(); first += together, windows.clear()) {
      u32* next = room.data();
      for (const u64 step :
           std::span(steps).subspan(first, min_of(together, steps.size() - first))) {
        const u64 size = min_of(window, step + 1);
        const std::span own(std::exchange(next, next + size), size);
        std::copy_n(&codes[codes.size() - 1 - step], size, own.data());
        change_from(size - 1, own);
        windows.push_back({own, Want::count});
      }
      finder.find(routines, windows);
      for (u64 i = 0; i < windows.size(); ++i) {
        if (windows[i].is_found()) steps[kept++] = steps[first + i];
      }
    }
    steps.resize(kept);
  }

  void add_branches(const Attempt& from, u64 matched, std::vector<Attempt>& waiting) const {
    const std::span<const u32> codes = *from.codes;
    std::vector<u64> steps;
    for (u64 step = from.fixed; step < min_of(codes.size(), matched + 1); ++step) {
      if (const u32 code = codes[codes.size() - 1 - step]; twin_of(code) != code)
        steps.push_back(step);
    }
    for (u64 window = 20; !steps.empty(); window *= 8) {
      keep_occurring(codes, window, steps);
      const auto unsure = std::ranges::lower_bound(steps, window);
      for (const u64 step : std::span(steps.begin(), unsure))
        waiting.push_back({from.pattern, step + 1, from.codes});
      steps.erase(steps.begin(), unsure);
    }
  }
};

}  // namespace

void find_spellings(const Finder& finder, const Routines& routines, const Strands& strands,
                    std::span<PatternSearch> patterns,
                    const std::function<void(u64, Interval)>& found) {
  const Speller speller{finder, routines, strands};
  constexpr u64 most_together = 256;
  std::vector<Attempt> waiting;
  for (u64 i = 0; i < patterns.size(); ++i) {
    waiting.push_back(
        {i, 0,
         std::make_shared<std::vector<u32>>(patterns[i].codes.begin(), patterns[i].codes.end())});
    patterns[i].matched = 0;
    patterns[i].ranks = {};
  }
  while (!waiting.empty()) {
    std::vector<Attempt> attempts;
    std::vector<PatternSearch> sought;
    for (u64 held = 0; !waiting.empty() && attempts.size() < most_together && held < most_codes;
         waiting.pop_back()) {
      Attempt& attempt = attempts.emplace_back(std::move(waiting.back()));
      if (attempt.fixed != 0) {
        const auto own = std::make_shared<std::vector<u32>>(*attempt.codes);
        speller.change_from(attempt.fixed - 1, *own);
        attempt.codes = own;
      }
      sought.push_back({*attempt.codes, patterns[attempt.pattern].want == Want::length
                                            ? Want::length
                                            : Want::longest});
      held += attempt.codes->size();
    }
    finder.find(routines, sought);
    for (u64 i = 0; i < attempts.size(); ++i) {
      if (PatternSearch& best = patterns[attempts[i].pattern]; sought[i].matched > best.matched) {
        best.matched = sought[i].matched;
        best.ranks = sought[i].ranks;
      }
      if (sought[i].is_found()) found(attempts[i].pattern, sought[i].ranks);
      speller.add_branches(attempts[i], sought[i].matched, waiting);
    }
  }
}

}  // namespace sufsync::detail
