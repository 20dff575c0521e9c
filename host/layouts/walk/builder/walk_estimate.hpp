// Estimates the size of the walk layout from a sorted sample of the suffixes.
#pragma once

#include "host/sync_set/periodic_builder.hpp"

namespace sufsync::detail {

struct WalkForm {
  u64 stride;
  bool is_compact = false;
};

struct WalkShape {
  double node_bits = 0;  // of WalkView::nodes and paths
  double depth = 0;      // nodes that a step of LF passes below its root, on average
};

WalkShape measure_walk(const Context& context, u64 code_count);

double walk_bits(u64 n, const WalkShape& shape, WalkForm form, Arrays arrays);

}  // namespace sufsync::detail
