// Builds the wavelet matrix of kernels/bits/wavelet.hpp.
#pragma once

#include <functional>

#include "host/base/bit_buffer.hpp"
#include "kernels/bits/wavelet.hpp"

namespace sufsync::detail {

/// string(i) gives the i-th of `size` strings of `bits` bits, at most 64. Threads call it at once.
WaveletView build_wavelet(u64 size, u64 bits, const std::function<u64(u64)>& string, Store& store);

}  // namespace sufsync::detail
