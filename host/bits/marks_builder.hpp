// Builds the bit vectors of kernels/bits/bit_vectors.hpp.
#pragma once

#include "host/base/bit_buffer.hpp"
#include "kernels/bits/marks.hpp"

namespace sufsync::detail {

/// Returns the bytes that so many bits take, as a BitBuffer and a BitVector together.
inline double marked_bytes(double bits) { return bits / 8 + bits * sizeof(u64) / Marks::per_word; }

/// The result answers ranks for the positions from 0 to bits.size(), inclusive.
Marks build_marks(const BitBuffer& bits, Store& store);

/// `ranked` must have been built from the same bits.
SparseMarks build_sparse_marks(const BitBuffer& bits, const Marks& marks, Store& store);

/// `size` is the number of bits in `ranked`.
Selector build_selector(const Marks& marks, u64 size, Store& store);

}  // namespace sufsync::detail
