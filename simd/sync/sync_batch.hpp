// Batches of queries in the sync layout.
#pragma once

#include "kernels/sync/sync_kernel.hpp"
#include "simd/lanes/lanes.hpp"

namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET {

/// Enough queries to keep the memory system busy, and few enough that their lines stay in L1.
inline constexpr std::size_t tile = 128;

/// The periodic queries that the main pass has set aside.
template <class Kernel>
class Aside {
 public:
  SUFSYNC_INLINE void add(u64 query, u64 entry, u64* answer) {
    states_[count_].value = query;
    states_[count_].entry = entry;
    answers_[count_++] = answer;
  }

  SUFSYNC_INLINE bool full() const { return count_ >= tile / 2; }

  void answer(const PeriodicView& shared) {
    const PeriodicView view = shared;
    run_steps<Kernel>(view, states_, count_);
    for (std::size_t i = 0; i < count_; ++i) *answers_[i] = states_[i].value;
    count_ = 0;
  }

 private:
  typename Kernel::State states_[tile + tile / 2];
  u64* answers_[tile + tile / 2];
  std::size_t count_ = 0;
};

template <template <class> class Kernel, class L, class View>
void sync_batch(const View& shared, const u64* queries, u64* answers, std::size_t count) {
  using V = typename L::V;
  const View view = shared;  // No store can change a copy, so its fields stay in registers.
  typename Kernel<L>::State states[tile / L::size];
  Aside<typename Kernel<L>::template Periodic<One>> aside;

  for (std::size_t begin = 0; begin < count; begin += tile) {
    const std::size_t used = ceil_div(min_of(tile, count - begin), L::size);
    for (std::size_t i = 0, at = begin; i < used; ++i, at += L::size) {
      states[i].query = read_some<L>(queries + at, count - at);
    }
    Kernel<L>::run(view, states, used);
    for (std::size_t i = 0, at = begin; i < used; ++i, at += L::size) {
      write_some<L>(answers + at, states[i].answer, count - at);
      u64 lanes = L::bits(L::less(V(0), states[i].aside)) & low_mask(min_of(L::size, count - at));
      for (; lanes != 0; lanes &= lanes - 1) {
        const auto lane = static_cast<std::size_t>(__builtin_ctzll(lanes));
        aside.add(lane_of(states[i].query, lane), lane_of(states[i].aside, lane) - 1,
                  answers + at + lane);
      }
    }
    if (aside.full() || begin + tile >= count) aside.answer(shared.periodic);
  }
}

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
