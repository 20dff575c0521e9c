// The ranks of the suffixes that start with each of a tile of patterns. All advance together.
#pragma once

#include "host/layouts/sync/signposts.hpp"
#include "simd/interface/routines.hpp"

namespace sufsync::detail {

inline constexpr u64 search_tile = walk_tile / 2;

/// The ranks of every string of a few codes, which spare a backward search its first steps.
class Shortcuts {
 public:
  /// Finds them for as many codes as this many patterns pay for, in parallel.
  Shortcuts(const IndexData& index, u64 patterns);

  /// Takes up to `length` codes off the pattern's end, and returns the entry that has their ranks.
  [[nodiscard]] const Interval* take(std::span<const u32>& codes) const;

 private:
  u64 base_;
  std::vector<Array<Interval>> tables_;  // for strings of 1, 2, ... codes
};

/// In the walk layout.
void search_backward(const WalkView& view, const Shortcuts& shortcuts, const Routines& routines,
                     std::span<const Sought> patterns);

/// In the sync layout.
void search_by_bisection(const IndexData& index, const Signposts& signposts, Backend backend,
                         std::span<const Sought> patterns);

}  // namespace sufsync::detail
