// The sync layout's plans.
#pragma once

#include "host/layouts/common/plan.hpp"

namespace sufsync::detail {

void add_sync_plans(const PlanRequest& request, std::vector<Plan>& plans);

}  // namespace sufsync::detail
