// Encodes a BWT as the trees of kernels/walk/walk.hpp.
#pragma once

#include "host/layouts/walk/builder/bwt_sort.hpp"
#include "kernels/walk/walk.hpp"

namespace sufsync::detail {

/// Returns the bytes that build_trees holds besides the BWT and the trees.
double tree_scratch_bytes(const TextView& text);

/// Sets every field of the view but the stride, the form and the samples.
void build_trees(const Context& context, u64 code_count, const Bwt& bwt, WalkView& view,
                 Store& store);

}  // namespace sufsync::detail
