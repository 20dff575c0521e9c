// Two ways to order the work of many queries so that their cache misses overlap.
//
// A kernel of fixed length is a struct with a State, a number of `steps`, and a function
// step<K>(view, state) for each. Every step reads what the step before prefetched. run_steps takes
// all the states through one step before it starts the next.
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

/// Calls every stage for each i below `count`. Each stage stays `distance` turns behind the one
/// before it. That spreads the cache misses evenly among the arithmetic, where finishing one stage
/// before the next would wait for each kind in turn. Without `Many`, the count must be 1.
template <bool Many, class... Stage>
SUFSYNC_INLINE void run_pipeline(std::size_t count, std::size_t distance, const Stage&... stages) {
  if constexpr (!Many) return (stages(0), ...);
  distance = min_of(distance, count);
  const std::size_t lead = (sizeof...(Stage) - 1) * distance;
  for (std::size_t turn = 0; turn < count + lead; ++turn) {
    if (turn == lead) {
      for (; turn < count; ++turn) {
        std::size_t i = turn + distance;
        (stages(i -= distance), ...);
      }
    }
    std::size_t i = turn + distance;  // Before the first it wraps around.
    (((i -= distance) < count ? stages(i) : void()), ...);
  }
}

}  // namespace sufsync::detail
