// From one level of a chain to the level below. The sorted stops give the entries in order, which
// is the lower level's order in ranges. With it come the pieces of SA and the tables of ISA.
#pragma once

#include "host/layouts/sync/chain/stops.hpp"
#include "kernels/bits/pieces.hpp"

namespace sufsync::detail {

/// Places the entries, and at the first level the periodic groups. Writes SA's pieces if there is a
/// `map`, and the level's offsets if it has room for them. Returns the lower level's bundles,
/// unless that is level 0. The level's `lower_bundles` then count among those.
Array<BundleStart> descend(const Context& context, u64 tau, const Stops& stops,
                           PeriodicBuilder& periodic, Level& level, PieceMap* map, Store& store);

}  // namespace sufsync::detail
