// Encodes a BWT as the trees of kernels/walk.hpp.
#pragma once

#include "host/build/bwt_sort.hpp"
#include "kernels/walk.hpp"

namespace sufsync::detail {

/// Sets every field of the view but the stride and the samples.
void build_trees(const Context& context, u64 code_count, const Bwt& bwt, WalkView& view,
                 Store& store);

}  // namespace sufsync::detail
