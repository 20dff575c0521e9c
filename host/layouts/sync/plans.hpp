// The plans of the sync layout's chain.
#pragma once

#include "host/layouts/common/plan.hpp"

namespace sufsync::detail {

/// Plan::tolerance of the sync layout. A second level costs about 40% more time, and saves as much
/// in size.
inline constexpr double sync_tolerance = 1.5;

/// Shapes are estimates, so memory is planned with this to spare.
inline constexpr double sync_memory_margin = 1.15;

/// Returns Plan::time for a chain of a text of n symbols, of which `periodic` are periodic.
double chain_time(u64 levels, double periodic, u64 n);

/// Adds a plan for the smallest chain of each number of levels.
void add_chain_plans(const PlanRequest& request, std::vector<Plan>& plans);

}  // namespace sufsync::detail
