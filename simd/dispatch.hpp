// The choice of instruction set.
#pragma once

#include <optional>

#include <sufsync/options.hpp>

#include "simd/interface/routines.hpp"

namespace sufsync::detail {

/// The widest of scalar, avx2, avx512 and neon that this CPU has.
Backend widest_backend();

/// Null if the backend is not an instruction set of this build and CPU.
const Routines* find_routines(Backend backend);

/// Whether this CPU has gather instructions that give right answers. QEMU 7.2 ignores a gather's
/// indexes if they are in vector register 4, so this tries one such gather.
bool gathers_work();

/// For tests: whether AVX2 and AVX-512 load by gathers. If it is empty, the faster way is used. Set
/// it before the first call of find_routines, which keeps its choice.
inline std::optional<bool> forced_gathers;

}  // namespace sufsync::detail
