#pragma once

#include <span>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// XXH3 of the XXH3s of each mebibyte, so that threads can share the work. It covers `bytes`
/// followed by `zeros` zero bytes.
u64 checksum_of(std::span<const u8> bytes, u64 zeros = 0);

inline constexpr u64 checksum_block = u64{1} << 20;

/// Returns the plain XXH3. checksum_of is this hash of the array of this hash of each mebibyte.
u64 hash_of_bytes(std::span<const u8> bytes, u64 seed = 0);

}  // namespace sufsync::detail
