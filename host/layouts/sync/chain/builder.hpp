// Builds the chain of kernels/sync/chain.hpp. Only at the top level is every suffix sorted. Each
// level below is derived from the one above it (level.hpp), and ISA's tables are then written from
// the bottom up (tables.hpp).
#pragma once

#include "host/layouts/common/search_tables.hpp"
#include "host/layouts/sync/chain/shape.hpp"

namespace sufsync::detail {

/// `planned` is the ChainShape::peak_bytes that the memory budget has allowed. Where a real count
/// turns out to be above the shape's estimate, the budget is asked for more. If `text` is not null,
/// the distinct phrases are stored there.
ChainView build_chain(const Context& context, ChainShape shape, std::pair<double, double> planned,
                      Arrays arrays, StoredText* text, Store& store);

}  // namespace sufsync::detail
