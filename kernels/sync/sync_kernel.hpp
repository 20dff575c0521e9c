// What the sync layout's kernels share.
//
// Each kernel has run<Most>(view, values, asides, count), which replaces up to Most vectors of
// queries by their answers. Periodic queries need other steps, so the kernel *sets them aside*, and
// all lanes keep to one path. If the view has periodic positions, it writes `asides`: 0 for a query
// that it has answered, and for a periodic one, 1 plus the entry that the kernel `Periodic` takes.
#pragma once

#include "kernels/base/steps.hpp"
#include "kernels/sync/periodic.hpp"

namespace sufsync::detail {

inline constexpr u64 max_tau = 1024;

/// The tile of a kernel that takes each step with all its queries. It is large enough to keep the
/// memory system busy, and small enough that its cache lines stay in L1.
inline constexpr std::size_t stepwise_tile = 128;

/// Provides run() for such a kernel. The kernel's take_steps turns each State's `query` into
/// `answer` and `aside`.
template <class Kernel>
struct Stepwise {
  static constexpr std::size_t tile = stepwise_tile;

  template <std::size_t Most, class View, class V>
  static SUFSYNC_INLINE void run(const View& view, V* values, V* asides, std::size_t count) {
    typename Kernel::State states[Most];
    for (std::size_t i = 0; i < count; ++i) states[i].query = values[i];
    Kernel::take_steps(view, states, count);
    for (std::size_t i = 0; i < count; ++i) {
      values[i] = states[i].answer;
      asides[i] = states[i].aside;
    }
  }
};

/// Answers up to Most queries in place, one lane each. Kernel is one of the sync layout's.
template <template <class> class Kernel, class L, std::size_t Most, class View>
SUFSYNC_INLINE void answer_together(const View& view, u64* values, std::size_t count) {
  u64 answers[Most];
  u64 asides[Most] = {};
  for (std::size_t i = 0; i < count; ++i) answers[i] = values[i];
  Kernel<L>::template run<Most>(view, answers, asides, count);

  using Periodic = typename Kernel<L>::template Periodic<L>;
  for (std::size_t i = 0; i < count; ++i) {
    if (asides[i] != 0) {
      typename Periodic::State periodic{};
      periodic.value = values[i];
      periodic.entry = asides[i] - 1;
      run_steps<Periodic>(view.periodic, &periodic, 1);
      answers[i] = periodic.value;
    }
    values[i] = answers[i];
  }
}

}  // namespace sufsync::detail
