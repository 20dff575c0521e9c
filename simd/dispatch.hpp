// The choice of instruction set.
#pragma once

#include <sufsync/options.hpp>

#include "simd/interface/routines.hpp"

namespace sufsync::detail {

/// The widest of scalar, avx2, avx512 and neon that this CPU has.
Backend widest_backend();

/// Null if the backend is not an instruction set of this build and CPU.
const Routines* find_routines(Backend backend);

}  // namespace sufsync::detail
