// The plan of the sync layout's wavelet structure.
#pragma once

#include "host/layouts/common/plan.hpp"

namespace sufsync::detail {

/// Whether the wavelet structure can take the request's tau, on its alphabet.
bool wavelet_takes_tau(const PlanRequest& request);

/// Throws Error unless wavelet_takes_tau holds.
void add_wavelet_plan(const PlanRequest& request, std::vector<Plan>& plans);

}  // namespace sufsync::detail
