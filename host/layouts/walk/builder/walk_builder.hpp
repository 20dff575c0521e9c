// Builds the walk layout.
#pragma once

#include "host/sync_set/periodic_builder.hpp"
#include "kernels/walk/walk.hpp"

namespace sufsync::detail {

WalkView build_walk(const Context& context, u64 code_count, u64 stride, Arrays arrays,
                    Store& store);

}  // namespace sufsync::detail
