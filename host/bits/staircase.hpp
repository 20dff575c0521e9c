// Writes the rows of a range-count bit vector, with word-parallel copying (pr:bv-copy).
#pragma once

#include <span>

#include "host/base/bit_buffer.hpp"

namespace sufsync::detail {

/// Writes `rows` rows from `first_bit` on. Row r has a bit for each height: whether it is above r.
/// With `reversed`, the last row comes first.
void write_staircase(BitBuffer& bits, u64 first_bit, std::span<const u64> heights, u64 rows,
                     bool reversed);

}  // namespace sufsync::detail
