#pragma once

#include <span>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// XXH3 of the XXH3s of each mebibyte, so that threads can share the work. It covers `bytes`
/// followed by `zeros` zero bytes.
u64 checksum_of(std::span<const u8> bytes, u64 zeros = 0);

}  // namespace sufsync::detail
