// Amounts as users write them. Each throws UsageError.
#pragma once

#include <string>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// --max-bits.
double parse_bits(const std::string& given);

/// --memory: bytes, or a number with K, M, G or T, which are powers of 1024.
u64 parse_size(const std::string& given);

}  // namespace sufsync::detail
