// Estimates the size of the wavelet structure from scans of the text, without building it.
#pragma once

#include "host/sync_set/periodic_builder.hpp"

namespace sufsync::detail {

/// The counts from which the structure's size and its builder's memory are computed.
struct WaveletShape {
  u64 tau = 0;
  double positions = 0;  // synchronizing ones
  double edges = 0, groups = 0;
  double runs = 0, periodic = 0;
  double bits = 0;
};

/// Estimates the shape at one tau. It scans the text once, and builds the tries of a sample of the
/// contexts.
WaveletShape measure_wavelet(const Context& context, u64 code_count, Arrays arrays, u64 tau);

/// Returns the shape at the tau that gives the least size.
WaveletShape smallest_wavelet(const Context& context, u64 code_count, Arrays arrays);

}  // namespace sufsync::detail
