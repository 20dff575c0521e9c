// Nested synchronizing sets. The first is that of sync_set.hpp, and each later one is chosen among
// the positions of the one before. Two things hold of every level, and the builder rests on them:
// whether a position is in it depends only on the symbols of its context, and a run lies directly
// between two of its positions.
#pragma once

#include "host/sync_set/sync_set.hpp"

namespace sufsync::detail {

/// Levels count from 1.
struct Nesting {
  /// Higher levels hash strings this short, so that an edit seldom moves a position.
  static constexpr u64 hashed_symbols = 16;
  static constexpr u64 most_window = 2 * max_tau - hashed_symbols;

  u64 tau;
  std::vector<u64> windows;  // of the higher levels, in symbols

  [[nodiscard]] u64 levels() const { return windows.size() + 1; }
  /// The longest phrase.
  [[nodiscard]] u64 gap(u64 level) const {
    return level == 1 ? tau : gap(level - 1) + windows[level - 2];
  }
  [[nodiscard]] u64 context(u64 level) const {
    if (level == 1) return 2 * tau;
    return gap(level - 1) + std::max(context(level - 1), windows[level - 2] + hashed_symbols);
  }
  /// SyncSet::depth. It must be at most TextView::most_compared.
  [[nodiscard]] u64 depth(u64 level) const { return gap(level) + context(level); }
};

/// A bit for each position of a higher level, from those of the level below.
BitBuffer scan_higher_level(const Context& context, const Nesting& nesting, u64 level,
                            const BitBuffer& lower, const BitBuffer& beside_runs);

/// All levels, from the first.
std::vector<BitBuffer> scan_nested_sets(const Context& context, const Nesting& nesting);

}  // namespace sufsync::detail
