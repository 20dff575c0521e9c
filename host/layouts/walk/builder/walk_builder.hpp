// Builds the walk layout.
#pragma once

#include "host/layouts/walk/builder/walk_estimate.hpp"
#include "kernels/walk/walk.hpp"

namespace sufsync::detail {

WalkView build_walk(const Context& context, u64 code_count, WalkForm form, Arrays arrays,
                    Store& store);

}  // namespace sufsync::detail
