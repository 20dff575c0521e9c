// Computes the BWT by induced sorting, which is faster than sort_bwt and takes more memory.
#pragma once

#include <optional>

#include "host/layouts/walk/builder/bwt_sort.hpp"

namespace sufsync::detail {

/// Nothing if the memory is not there, if a code needs more than a byte, or if the runs are not
/// tame. Otherwise it has used the set up.
std::optional<Bwt> induce_bwt(const Context& context, RankedSyncSet& set, u64 stride);

}  // namespace sufsync::detail
