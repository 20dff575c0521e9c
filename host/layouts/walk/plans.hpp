// The walk layout's plans: one for each stride and form.
#pragma once

#include "host/layouts/common/plan.hpp"

namespace sufsync::detail {

void add_walk_plans(const PlanRequest& request, std::vector<Plan>& plans);

/// Estimates the memory of a build that has not been planned. It uses only the text's size and
/// width.
MemoryNeed unplanned_walk_footprint(const TextView& text, const BuildOptions& options,
                                    double bound_bits);

}  // namespace sufsync::detail
