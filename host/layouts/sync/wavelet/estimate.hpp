// Estimates the size of the wavelet structure from scans of the text, without building it.
#pragma once

#include "host/sync_set/periodic_builder.hpp"

namespace sufsync::detail {

/// The counts that the size and the builder's memory follow from.
struct WaveletShape {
  u64 tau = 0;
  double positions = 0;  // synchronizing ones
  double edges = 0, groups = 0;
  double runs = 0, periodic = 0;
  double bits = 0;
};

/// From one scan. It builds the tries of a sample of the contexts.
WaveletShape measure_wavelet(const Context& context, u64 code_count, Arrays arrays, u64 tau);

/// At the tau of least size.
WaveletShape smallest_wavelet(const Context& context, u64 code_count, Arrays arrays);

}  // namespace sufsync::detail
