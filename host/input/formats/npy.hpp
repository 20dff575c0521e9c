#pragma once

#include "host/input/stream/source.hpp"

namespace sufsync::detail {

inline constexpr std::string_view npy_magic = "\x93NUMPY";

/// If the source is a NumPy .npy file, takes its header and returns its number of tokens. Throws
/// unless it is one-dimensional, of little-endian unsigned integers of this size.
std::optional<u64> read_npy_header(Source& source, u64 symbol_bytes);

}  // namespace sufsync::detail
