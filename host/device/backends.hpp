// Turns a user's choice of backend into the code that runs.
#pragma once

#include <sufsync/options.hpp>

#include "simd/interface/routines.hpp"

namespace sufsync::detail {

class Device;

struct Engine {
  const Routines& routines;  // with a device, the CPU's widest
  Device* device;            // for thrust and cuda
};

/// Throws if this build or machine lacks the backend, saying why and listing those that it has.
Engine engine_for(Backend backend);

}  // namespace sufsync::detail
