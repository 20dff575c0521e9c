// From a user's choice of backend to the code that runs.
#pragma once

#include <sufsync/options.hpp>

#include "simd/routines.hpp"

namespace sufsync::detail {

/// Throws if this build or machine lacks the backend, listing those that it has.
const Routines& routines_for(Backend backend);

}  // namespace sufsync::detail
