// SA and ISA batches through Thrust, by the same kernels as the CPU's.
#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>

#include "host/device/thrust/policy.hpp"

namespace sufsync::detail::SUFSYNC_SYSTEM {

/// Queries for one call. A GPU hides a miss behind other threads, and a CPU behind other queries.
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

template <template <class> class Kernel, class View>
void answer_by(Launch launch, const View& view, const DeviceBatch& batch) {
  run<false>(launch, [&](const auto& policy) {
    thrust::for_each_n(policy, thrust::counting_iterator<u64>(0), ceil_div(batch.count, together),
                       AnswerSome<Kernel, View>{view, batch});
  });
}

void answer(Launch launch, const DeviceBatch& batch) {
  if (batch.count == 0) return;
  if (batch.walk != nullptr) {
    return batch.inverse ? answer_by<WalkIsa>(launch, *batch.walk, batch)
                         : answer_by<WalkSa>(launch, *batch.walk, batch);
  }
  if (batch.sync->has_wavelet != 0) {
    return batch.inverse ? answer_by<WaveletIsa>(launch, *batch.sync, batch)
                         : answer_by<WaveletSa>(launch, *batch.sync, batch);
  }
  return batch.inverse ? answer_by<SyncIsa>(launch, *batch.sync, batch)
                       : answer_by<SyncSa>(launch, *batch.sync, batch);
}

}  // namespace sufsync::detail::SUFSYNC_SYSTEM
