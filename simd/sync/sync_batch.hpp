// Batches of queries in the sync layout.
#pragma once

#include "kernels/sync/sync_kernel.hpp"
#include "simd/lanes/lanes.hpp"

namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET {

/// Gathers the periodic queries that the main pass sets aside, and answers them a tile at a time.
template <class Kernel, class T>
class Aside {
 public:
  explicit Aside(const PeriodicView& view) : view_(view) {}

  SUFSYNC_INLINE void add(u64 query, u64 entry, T* answer) {
    states_[count_].value = query;
    states_[count_].entry = entry;
    answers_[count_++] = answer;
    if (count_ == stepwise_tile) finish();
  }

  [[gnu::noinline]] void finish() {
    if (count_ == 0) return;
    const PeriodicView view = view_;
    run_steps<Kernel>(view, states_, count_);
    for (std::size_t i = 0; i < count_; ++i) *answers_[i] = static_cast<T>(states_[i].value);
    count_ = 0;
  }

 private:
  const PeriodicView& view_;
  typename Kernel::State states_[stepwise_tile];
  T* answers_[stepwise_tile];
  std::size_t count_ = 0;
};

/// This is not inlined, so that batches of 32-bit and 64-bit numbers share one copy. `__restrict`
/// lets the compiler keep the view's fields in registers.
template <class Kernel, std::size_t Most, class View, class V>
[[gnu::noinline]] void run_tile(const View& __restrict view, V* __restrict values,
                                V* __restrict asides, std::size_t count) {
  Kernel::template run<Most>(view, values, asides, count);
}

template <template <class> class Kernel, class L, class View, class T>
void sync_batch(const View& view, const T* queries, T* answers, std::size_t count) {
  using V = typename L::V;
  constexpr std::size_t tile = Kernel<L>::tile;
  V values[tile / L::size];
  V asides[tile / L::size];
  Aside<typename Kernel<L>::template Periodic<One>, T> aside(view.periodic);
  const bool has_periodic = view.periodic.is_used();

  for (std::size_t begin = 0; begin < count; begin += tile) {
    const std::size_t used = ceil_div(min_of(tile, count - begin), L::size);
    for (std::size_t i = 0, at = begin; i < used; ++i, at += L::size)
      values[i] = read_some<L>(queries + at, count - at);
    run_tile<Kernel<L>, tile / L::size>(view, values, asides, used);
    for (std::size_t i = 0, at = begin; i < used; ++i, at += L::size) {
      if (at + tile < count) prefetch_line<0, 2>(queries + at + tile);
      const u64 periodic =
          has_periodic ? L::bits(L::equal(asides[i], V(0))) ^ low_mask(L::size) : 0;
      const V own = periodic != 0 ? read_some<L>(queries + at, count - at) : V(0);
      write_some<L>(answers + at, values[i], count - at);
      for (u64 lanes = periodic; lanes != 0; lanes &= lanes - 1) {
        const auto lane = static_cast<std::size_t>(__builtin_ctzll(lanes));
        if (at + lane < count)
          aside.add(lane_of<L>(own, lane), lane_of<L>(asides[i], lane) - 1, answers + at + lane);
      }
    }
  }
  aside.finish();
}

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
