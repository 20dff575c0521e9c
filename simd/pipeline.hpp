// Runs a kernel over a tile of queries, one step at a time, so that their cache misses overlap.
#pragma once

#include "simd/lanes.hpp"

namespace sufsync::detail::SUFSYNC_ISA {

/// Enough queries to keep the memory system busy, and few enough that their lines stay in L1.
inline constexpr std::size_t tile = 128;

template <class Kernel, int K = 0, class View>
SUFSYNC_INLINE void run_tile(const View& view, typename Kernel::State* states, std::size_t count) {
  if constexpr (K < Kernel::steps) {
    for (std::size_t i = 0; i < count; ++i) Kernel::template step<K>(view, states[i]);
    run_tile<Kernel, K + 1>(view, states, count);
  }
}

}  // namespace sufsync::detail::SUFSYNC_ISA
