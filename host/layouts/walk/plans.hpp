// The walk layout's plans: one for each stride and form.
#pragma once

#include "host/layouts/common/plan.hpp"

namespace sufsync::detail {

void add_walk_plans(const PlanRequest& request, std::vector<Plan>& plans);

/// Only the text's size and width matter.
MemoryNeed unplanned_walk_footprint(const TextView& text, const BuildOptions& options,
                                    double bound_bits);

}  // namespace sufsync::detail
