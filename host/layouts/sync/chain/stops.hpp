// Finds the stops of a level's phrases (level.hpp), looks up the lower phrase that ends at each,
// and sorts them. A level needs its dictionary for nothing else.
#pragma once

#include "host/layouts/sync/chain/dictionary.hpp"
#include "host/layouts/sync/chain/level.hpp"
#include "host/layouts/sync/chain/shape.hpp"
#include "host/sync_set/periodic_builder.hpp"

namespace sufsync::detail {

struct __attribute__((packed)) SortedStop {
  /// A `stop` of this value stands for a periodic group, and `phrase` is then the group's number.
  static constexpr u16 periodic = 0x7fff;

  U40 phrase;
  u16 stop : 15;  // counted from the phrase's first
  /// Whether its suffix equals that of the stop before, up to the end of the context. The ranks of
  /// their bundles then decide the order of their entries.
  u16 is_tied : 1;
};

struct Stops {
  Array<SortedStop> sorted;  // by their suffixes
  // The dictionary of the level below, and the phrase in it that ends at each stop. Both are empty
  // at the first level.
  Dictionary lower;
  Array<U40> lower_phrases;  // by stop
};

/// Sorts the level's stops, and fills its `phrases` and `deltas`. At the first level, the periodic
/// groups are sorted among the stops.
Stops sort_stops(const Context& context, Dictionary dictionary, const PeriodicBuilder& periodic,
                 Level& level, MemoryWatch& watch);

}  // namespace sufsync::detail
