// A kernel of fixed length is a struct with a State, a number of `steps`, and step<K>(view, state)
// for each. Every step reads what the one before prefetched. One step runs over many states before
// the next, so that their cache misses overlap.
#pragma once

#include "kernels/base/lanes.hpp"

namespace sufsync::detail {

template <class Kernel, int K = 0, class View>
SUFSYNC_INLINE void run_steps(const View& view, typename Kernel::State* states, std::size_t count) {
  if constexpr (K < Kernel::steps) {
    for (std::size_t i = 0; i < count; ++i) Kernel::template step<K>(view, states[i]);
    run_steps<Kernel, K + 1>(view, states, count);
  }
}

}  // namespace sufsync::detail
