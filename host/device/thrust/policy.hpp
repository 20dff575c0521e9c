// Where the two systems differ as Thrust sees them.
#pragma once

#include <thrust/execution_policy.h>
#include <thrust/system_error.h>

#include <string>
#include <vector>

#include <sufsync/error.hpp>

#include "host/device/thrust/algorithms.hpp"

#ifndef __CUDACC__
#include "host/base/parallel.hpp"
#endif

namespace sufsync::detail::SUFSYNC_SYSTEM {

namespace thrust = ::THRUST_WRAPPED_NAMESPACE::thrust;

/// Thrust's temporary storage. It comes from the device, so that a failure names the sizes, and
/// lasts until the algorithm has finished.
class Temporaries {
 public:
  using value_type = char;

  explicit Temporaries(Device& device) : device_(&device) {}
  char* allocate(std::ptrdiff_t bytes) {
    held_.push_back(device_->allocate(static_cast<u64>(bytes)));
    return reinterpret_cast<char*>(held_.back().get());
  }
  void deallocate(char* /*memory*/, std::size_t /*bytes*/) {}

 private:
  Device* device_;
  std::vector<Device::Memory> held_;
};

/// Calls work(policy). With `Waits` it returns when the work is done, and may use temporary
/// storage.
template <bool Waits, class Work>
void run([[maybe_unused]] Launch launch, const Work& work) {
  try {
#ifdef __CUDACC__
    auto* const stream = static_cast<cudaStream_t>(launch.stream);
    if constexpr (Waits) {
      Temporaries temporaries(*launch.device);
      work(thrust::cuda::par(temporaries).on(stream));
    } else {
      work(thrust::cuda::par_nosync.on(stream));
    }
#else
    // Its sort takes storage from many threads at once, so it keeps its own.
    may_use_tbb() ? work(thrust::device) : work(thrust::seq);
#endif
  } catch (const thrust::system_error& error) {
    throw Error(std::string("Thrust failed: ") + error.what());
  }
}

}  // namespace sufsync::detail::SUFSYNC_SYSTEM
