// Builds the bit vectors of kernels/bits/bit_vectors.hpp.
#pragma once

#include "host/base/bit_buffer.hpp"
#include "kernels/bits/bit_vectors.hpp"

namespace sufsync::detail {

/// Returns the bytes that so many bits take, as a BitBuffer and a BitVector together.
inline double bit_vector_bytes(double bits) {
  return bits / 8 + bits * sizeof(u64) / BitVector::per_word;
}

/// The result answers ranks for the positions from 0 to bits.size(), inclusive.
BitVector build_bit_vector(const BitBuffer& bits, Store& store);

/// `ranked` must have been built from the same bits.
SparseBitVector build_sparse_bit_vector(const BitBuffer& bits, const BitVector& ranked,
                                        Store& store);

/// `size` is the number of bits in `ranked`.
Selector build_selector(const BitVector& ranked, u64 size, Store& store);

}  // namespace sufsync::detail
