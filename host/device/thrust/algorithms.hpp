// What runs through Thrust. SUFSYNC_SYSTEM names the namespace: on_tbb or on_cuda.
#pragma once

#include "host/device/device.hpp"

namespace sufsync::detail::SUFSYNC_SYSTEM {

/// `stream` is a cudaStream_t, and means nothing on the CPU. The device gives temporary storage.
struct Launch {
  Device* device;
  void* stream;
};

void answer(Launch launch, const DeviceBatch& batch);
void sort(Launch launch, u64* keys, u64* values, u64 count);
void exclusive_scan(Launch launch, u64* values, u64 count, u64 start);

}  // namespace sufsync::detail::SUFSYNC_SYSTEM
