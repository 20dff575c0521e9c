// Builds the rank and select structures of kernels/bits/marks.hpp.
#pragma once

#include "host/base/bit_buffer.hpp"
#include "kernels/bits/marks.hpp"

namespace sufsync::detail {

/// What bits take together with their Marks.
inline double marked_bytes(double bits) { return bits / 8 + bits * sizeof(u64) / Marks::per_word; }

/// Ranks work for positions from 0 to bits.size(), inclusive.
Marks build_marks(const BitBuffer& bits, Store& store);

/// `marks` are those of the same bits.
SparseMarks build_sparse_marks(const BitBuffer& bits, const Marks& marks, Store& store);

/// `marks` has `size` bits.
Selector build_selector(const Marks& marks, u64 size, Store& store);

}  // namespace sufsync::detail
