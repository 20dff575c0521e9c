// Builds the sync layout's wavelet structure. It needs no suffix array: past the scan, the work
// grows with n / tau and with the distinct phrases.
#pragma once

#include "host/sync_set/periodic_builder.hpp"

namespace sufsync::detail {

/// `code_count` is the number of distinct codes in the text.
GroupView build_wavelet_structure(const Context& context, u64 code_count, u64 tau, Arrays arrays,
                                  Store& store);

}  // namespace sufsync::detail
