// What runs through Thrust. SUFSYNC_SYSTEM names the namespace: on_tbb or on_cuda.
#pragma once

#include "host/device/temporaries.hpp"

namespace sufsync::detail::SUFSYNC_SYSTEM {

/// Both mean nothing on the CPU.
struct Launch {
  void* stream = nullptr;              // a cudaStream_t
  Temporaries* temporaries = nullptr;  // that stream's, which only sorts and scans need
};

void answer(Launch launch, const DeviceBatch& batch);
void sort(Launch launch, u64* keys, u64* values, u64 count);
void exclusive_scan(Launch launch, u64* values, u64 count, u64 start);

}  // namespace sufsync::detail::SUFSYNC_SYSTEM
