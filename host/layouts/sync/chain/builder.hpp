// Builds the chain of kernels/sync/chain.hpp. Only the top level's suffixes are all sorted. Each
// level below comes from the one above it (level.hpp), and ISA's tables are then written from the
// bottom up (tables.hpp).
#pragma once

#include "host/layouts/common/search_tables.hpp"
#include "host/layouts/sync/chain/shape.hpp"

namespace sufsync::detail {

/// The memory budget has allowed `planned` bytes of ChainShape::peak_bytes. Where a real count is
/// above the shape's estimate, it is asked for more.
ChainView build_chain(const Context& context, ChainShape shape, std::pair<double, double> planned,
                      Arrays arrays, StoredText* text, Store& store);

}  // namespace sufsync::detail
