// The peak memory of each builder, as sums of the arrays that it holds at once.
#pragma once

#include "host/base/memory.hpp"
#include "host/layouts/sync/builder/sync_estimate.hpp"
#include "host/layouts/walk/builder/walk_estimate.hpp"

namespace sufsync::detail {

/// Only the text's size and width matter.
MemoryNeed walk_footprint(const TextView& text, const WalkShape& shape, u64 stride, Arrays arrays);
MemoryNeed sync_footprint(const TextView& text, const SyncShape& shape, double index_bits,
                          PrefixStructure prefix);

}  // namespace sufsync::detail
