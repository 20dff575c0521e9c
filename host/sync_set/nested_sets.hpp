// Nested synchronizing sets, one for each level of a chain. The first is that of sync_set.hpp, and
// each later one is chosen among the positions of the one before. The builder relies on two
// properties of every level:
//
// - Whether a position is in the level depends only on the symbols of its context.
// - A periodic run lies directly between two of the level's positions.
#pragma once

#include "host/sync_set/sync_set.hpp"

namespace sufsync::detail {

/// The parameters of all the levels. Levels count from 1.
struct Nesting {
  /// Higher levels hash strings this short, so that an edit seldom moves a position.
  static constexpr u64 hashed_symbols = 16;
  static constexpr u64 most_window = 2 * max_tau - hashed_symbols;

  u64 tau;
  std::vector<u64> windows;  // of the higher levels, in symbols

  [[nodiscard]] u64 levels() const { return windows.size() + 1; }
  /// Returns the length of the level's longest phrase.
  [[nodiscard]] u64 gap(u64 level) const {
    return level == 1 ? tau : gap(level - 1) + windows[level - 2];
  }
  [[nodiscard]] u64 context(u64 level) const {
    if (level == 1) return 2 * tau;
    return gap(level - 1) + std::max(context(level - 1), windows[level - 2] + hashed_symbols);
  }
  /// Suffixes that agree for this many symbols also agree to the end of the next position's
  /// context, unless a periodic run comes first. It must be at most TextView::most_compared.
  [[nodiscard]] u64 depth(u64 level) const { return gap(level) + context(level); }
};

/// Returns the levels from the first to `last`, each as a bit for every position. `text` may be a
/// block of a longer text. The bits are then wrong only within the last level's context of the
/// block's end.
std::vector<BitBuffer> scan_nested_sets(const Sorter& sorter, const TextView& text,
                                        const Nesting& nesting, u64 last);

}  // namespace sufsync::detail
