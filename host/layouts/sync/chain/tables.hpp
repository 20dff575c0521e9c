// Lays out a level's tables as a virtual text, and writes the map or the slots that ISA reads
// there.
#pragma once

#include "host/base/bit_buffer.hpp"
#include "host/layouts/sync/chain/level.hpp"
#include "kernels/bits/pieces.hpp"

namespace sufsync::detail {

struct VirtualText {
  u64 size = 0;
  Array<U40> ends;  // for each bundle, the last place of its table
  PieceMap map;     // StoredText::map, if the level has texts
};

/// Returns the bytes that laying out the tables takes besides the level, including its result.
double layout_bytes(double bundles);

VirtualText write_slots(const Context& context, const Level& level, Packed& slots, Store& store);

/// `lower` is the virtual text of the level below.
VirtualText write_tables(const Context& context, const Level& level, const VirtualText& lower,
                         PieceMap& map, Store& store);

}  // namespace sufsync::detail
