// A kernel is a struct with a State, a number of `steps`, and step<K>(view, state) for each. Every
// step reads what the one before prefetched. A batch runs one step over many states before the
// next (simd/pipeline.hpp); a single query, or a GPU thread, runs them in a row.
#pragma once

#include "kernels/lanes.hpp"

namespace sufsync::detail {

template <class Kernel, int K = 0, class View>
SUFSYNC_INLINE void run_steps(const View& view, typename Kernel::State& state) {
  if constexpr (K < Kernel::steps) {
    Kernel::template step<K>(view, state);
    run_steps<Kernel, K + 1>(view, state);
  }
}

}  // namespace sufsync::detail
