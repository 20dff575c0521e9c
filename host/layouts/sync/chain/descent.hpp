// Derives the level below from one level of a chain. The sorted stops give the entries in order,
// and the entries are ranges of the lower level's ranks. Placing them yields the pieces of SA and
// the tables of ISA.
#pragma once

#include "host/layouts/sync/chain/stops.hpp"
#include "kernels/bits/pieces.hpp"

namespace sufsync::detail {

/// Gives each entry its ranks in the level below. At the first level it places the periodic groups
/// too. It writes SA's pieces if `map` is not null, and the level's `offsets` if that array is not
/// empty.
///
/// Returns the bundles of the level below, unless that is level 0. The level's `lower_bundles` are
/// then indexes into the result.
Array<BundleStart> descend(const Context& context, u64 tau, const Stops& stops,
                           PeriodicBuilder& periodic, Level& level, PieceMap* map, Store& store);

}  // namespace sufsync::detail
