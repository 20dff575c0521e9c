// The stops of a level's phrases (level.hpp): finds them, names their own phrases, and sorts them.
// This is all that a level needs its dictionary for.
#pragma once

#include "host/layouts/sync/chain/dictionary.hpp"
#include "host/layouts/sync/chain/level.hpp"
#include "host/layouts/sync/chain/shape.hpp"
#include "host/sync_set/periodic_builder.hpp"

namespace sufsync::detail {

struct __attribute__((packed)) SortedStop {
  /// In place of a stop: it stands for a periodic group, whose number `phrase` is.
  static constexpr u16 periodic = 0x7fff;

  U40 phrase;
  u16 stop : 15;  // counted from the phrase's first
  /// Whether it has the symbols of the one before, up to the end of the context. Their bundles then
  /// decide the order of their entries.
  u16 is_tied : 1;
};

struct Stops {
  Array<SortedStop> sorted;  // by their suffixes
  // Above the first level:
  Dictionary lower;
  Array<U40> lower_phrases;  // by stop
};

/// It also fills the level's `phrases` and `deltas`. At the first level, the periodic groups are
/// sorted among the stops.
Stops sort_stops(const Context& context, Dictionary dictionary, const PeriodicBuilder& periodic,
                 Level& level, MemoryWatch& watch);

}  // namespace sufsync::detail
