// Finds the stretches of a sequence that occur at least so often, and cannot be extended.
#pragma once

#include <sufsync/index.hpp>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

struct CountedStretch {
  Interval symbols;
  u64 count;
};

/// Writes how often each pattern of a batch occurs.
using CountBatch = std::function<void(const Patterns&, std::span<u64> counts)>;

struct StretchSearch {
  u64 least;    // the length of the shortest stretch that is wanted
  u64 often;    // how often it must occur
  u64 chance;   // about the shortest length at which few strings occur that often by chance
  bool shares;  // whether several threads may count at once
  CountBatch count;

  /// Returns those stretches in order. None leaves its segment, and the segments are in order.
  [[nodiscard]] std::vector<CountedStretch> find(std::span<const u32> symbols,
                                                 std::span<const Interval> segments) const;
};

}  // namespace sufsync::detail
