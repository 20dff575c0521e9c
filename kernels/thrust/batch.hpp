// A batch of queries in a device's memory.
#pragma once

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// The kernels that a device can run. kernels/thrust/answer.hpp has the view that each takes.
enum class DeviceKernel {
  chain_sa,
  chain_isa,
  list_sa,
  list_isa,
  wavelet_sa,
  wavelet_isa,
  walk_sa,
  walk_isa,
  prefix_length,
  // For these two, the batch's answers are BackwardTasks, which the kernel changes in place.
  walk_search,
  run_length_search
};

struct DeviceCall {
  DeviceKernel kernel;
  const void* view;  // The view itself is on the host, and its parts are on the device.
};

struct DeviceBatch {
  DeviceCall call;
  u64 n;
  const u64* queries;
  u64* answers;
  u64 count;
  unsigned* out_of_range;  // may be null
};

}  // namespace sufsync::detail
