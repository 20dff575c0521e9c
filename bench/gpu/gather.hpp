// The peer on a device: a plain array of 32-bit entries. gather.cpp is compiled for both systems.
#pragma once

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// Every pointer is to the device's memory. On a GPU the calls start their work on the stream, and
/// do not wait.
struct PlainArrayCalls {
  /// array[places[i]] = values[i]
  void (*scatter)(void* stream, u32* array, const u64* places, const u64* values, u64 count);
  /// values[i] = array[places[i]]
  void (*gather)(void* stream, const u32* array, const u64* places, u64* values, u64 count);
};

namespace on_tbb {
PlainArrayCalls plain_array_calls();
}
namespace on_cuda {
PlainArrayCalls plain_array_calls();
}

}  // namespace sufsync::detail
