// Builds the sync layout. It needs no suffix array: past the scan, the work grows with n / tau and
// with the distinct phrases.
#pragma once

#include "host/build/periodic_builder.hpp"

namespace sufsync::detail {

SyncView build_sync(const Context& context, u64 tau, Arrays arrays, Store& store);

}  // namespace sufsync::detail
