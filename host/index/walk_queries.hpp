// A batch in the walk layout, on this thread.
#pragma once

#include <span>

#include "simd/routines.hpp"

namespace sufsync::detail {

/// The queries are in range, and the answers fit T, which is u32 or u64. With `bucket_bits`, the
/// live queries are regrouped by row after every step.
template <class T>
void answer_walk(const WalkView& view, const WalkRoutines& routines, u64 bucket_bits,
                 std::span<const T> queries, T* answers);

}  // namespace sufsync::detail
