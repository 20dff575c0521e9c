// Exact search on a device.
#pragma once

#include "host/search/coded_tile.hpp"

namespace sufsync::detail {

/// Finds the ranks of the patterns. All threads code them and look up their first steps, and the
/// device takes the other steps. The index must have a Structure::search_call.
void find_on_device(const IndexData& index, Device& device, const Patterns& patterns, bool both,
                    DeviceTimes* times, const TileRanks& receive);

}  // namespace sufsync::detail
