// Exact search on a device.
#pragma once

#include "host/search/exact_tile.hpp"

namespace sufsync::detail {

struct DeviceTimes;

/// Finds the ranks of the patterns. All threads code them and look up their first steps, and the
/// device takes the other steps. The index must have steps of its own.
void find_on_device(const Search& search, Device& device, const Patterns& patterns,
                    DeviceTimes* times, const TileRanks& receive);

}  // namespace sufsync::detail
