// Where the two systems differ as Thrust sees them.
#pragma once

#include <thrust/execution_policy.h>
#include <thrust/system_error.h>

#include <string>

#include <sufsync/error.hpp>

#include "host/device/thrust/algorithms.hpp"

#ifndef __CUDACC__
#include "host/base/parallel.hpp"
#endif

namespace sufsync::detail::SUFSYNC_SYSTEM {

namespace thrust = ::THRUST_WRAPPED_NAMESPACE::thrust;

/// Calls work(policy). With `Waits` it returns when the work is done, and may use temporary
/// storage.
template <bool Waits, class Work>
void run([[maybe_unused]] Launch launch, const Work& work) {
  try {
#ifdef __CUDACC__
    auto* const stream = static_cast<cudaStream_t>(launch.stream);
    if constexpr (Waits) {
      work(thrust::cuda::par(*launch.temporaries).on(stream));
    } else {
      work(thrust::cuda::par_nosync.on(stream));
    }
#else
    has_run_kernel.store(true, std::memory_order_relaxed);
    // Its sort takes storage from many threads at once, so it keeps its own.
    may_use_tbb() ? work(thrust::device) : work(thrust::seq);
#endif
  } catch (const thrust::system_error& error) {
    throw Error(std::string("Thrust failed: ") + error.what());
  }
}

}  // namespace sufsync::detail::SUFSYNC_SYSTEM
