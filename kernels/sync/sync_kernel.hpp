// What the sync layout's kernels share.
//
// Each has run(view, states, count), which takes each state's `query` and leaves its `answer`. For
// a periodic query it leaves `aside` instead: 1 plus the entry that the kernel `Periodic` takes. So
// lanes never part.
#pragma once

#include "kernels/base/steps.hpp"
#include "kernels/sync/periodic.hpp"

namespace sufsync::detail {

inline constexpr u64 max_tau = 1024;

/// Answers up to Most queries in place, one lane each. Kernel is one of the sync layout's.
template <template <class> class Kernel, class L, std::size_t Most, class View>
SUFSYNC_INLINE void answer_together(const View& view, u64* values, std::size_t count) {
  typename Kernel<L>::State states[Most];
  for (std::size_t i = 0; i < count; ++i) states[i].query = values[i];
  Kernel<L>::run(view, states, count);

  using Periodic = typename Kernel<L>::template Periodic<L>;
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = states[i].answer;
    if (states[i].aside == 0) continue;
    typename Periodic::State periodic{};
    periodic.value = states[i].query;
    periodic.entry = states[i].aside - 1;
    run_steps<Periodic>(view.periodic, &periodic, 1);
    values[i] = periodic.value;
  }
}

}  // namespace sufsync::detail
