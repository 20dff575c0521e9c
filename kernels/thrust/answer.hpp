// What one thread of a device does with a batch: the CPU's kernels, as a functor for Thrust.
// SUFSYNC_SYSTEM names the namespace, since the header is compiled once for each kind of device.
#pragma once

#include "kernels/groups/wavelet_queries.hpp"
#include "kernels/lcp/prefix_lengths.hpp"
#include "kernels/search/run_length_steps.hpp"
#include "kernels/sync/chain.hpp"
#include "kernels/thrust/batch.hpp"
#include "kernels/walk/backward.hpp"

namespace sufsync::detail::SUFSYNC_SYSTEM {

/// How many queries one call of a functor answers. A GPU hides a cache miss behind other threads,
/// and a CPU hides it behind other queries.
#ifdef __CUDACC__
constexpr std::size_t together = 1;
#else
constexpr std::size_t together = 64;
#endif

template <template <class> class Kernel, class View>
struct AnswerSome {
  View view;
  DeviceBatch batch;

  SUFSYNC_INLINE void operator()(u64 call) const {
    const u64 first = call * together;
    const u64 count = together == 1 ? 1 : min_of(together, batch.count - first);
    u64 values[together];
    bool valid[together];
    for (u64 i = 0; i < count; ++i) {
      const u64 query = batch.queries[first + i];
      valid[i] = query < batch.n;
      values[i] = valid[i] ? query : 0;
    }
    if (batch.n != 0) answer_together<Kernel, OneLane, together>(view, values, count);
    for (u64 i = 0; i < count; ++i) {
      batch.answers[first + i] = valid[i] ? values[i] : ~u64{0};
      if (valid[i] || batch.out_of_range == nullptr) continue;
#ifdef __CUDA_ARCH__
      atomicOr(batch.out_of_range, 1U);
#else
      __atomic_fetch_or(batch.out_of_range, 1U, __ATOMIC_RELAXED);
#endif
    }
  }
};

template <class View>
struct SearchSome {
  View view;
  DeviceBatch batch;

  SUFSYNC_INLINE void operator()(u64 call) const {
    const u64 first = call * together;
    search_backward<OneLane, together>(view, reinterpret_cast<BackwardTask*>(batch.answers) + first,
                                       min_of(together, batch.count - first));
  }
};

template <template <class> class Kernel, class View>
AnswerSome<Kernel, View> functor_of(const DeviceBatch& batch) {
  return {*static_cast<const View*>(batch.call.view), batch};
}

/// Calls launch(functor), which is to call the functor for each `together` queries of the batch.
template <class Launch>
void with_functor(const DeviceBatch& batch, const Launch& launch) {
  switch (batch.call.kernel) {
    case DeviceKernel::chain_sa:
      return launch(functor_of<ChainSa, ChainView>(batch));
    case DeviceKernel::chain_isa:
      return launch(functor_of<ChainIsa, ChainView>(batch));
    case DeviceKernel::list_sa:
      return launch(functor_of<ListSa, GroupView>(batch));
    case DeviceKernel::list_isa:
      return launch(functor_of<ListIsa, GroupView>(batch));
    case DeviceKernel::wavelet_sa:
      return launch(functor_of<WaveletSa, GroupView>(batch));
    case DeviceKernel::wavelet_isa:
      return launch(functor_of<WaveletIsa, GroupView>(batch));
    case DeviceKernel::walk_sa:
      return launch(functor_of<WalkSa, WalkView>(batch));
    case DeviceKernel::walk_isa:
      return launch(functor_of<WalkIsa, WalkView>(batch));
    case DeviceKernel::prefix_length:
      return launch(functor_of<PrefixLength, LcpView>(batch));
    case DeviceKernel::walk_search:
      return launch(SearchSome<WalkView>{*static_cast<const WalkView*>(batch.call.view), batch});
    case DeviceKernel::run_length_search:
      return launch(
          SearchSome<RunLengthBwt>{*static_cast<const RunLengthBwt*>(batch.call.view), batch});
  }
}

}  // namespace sufsync::detail::SUFSYNC_SYSTEM
