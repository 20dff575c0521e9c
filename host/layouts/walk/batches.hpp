// A batch in the walk layout.
#pragma once

#include <span>

#include "host/layouts/common/regroup.hpp"
#include "simd/interface/routines.hpp"

namespace sufsync::detail {

/// The queries are in range, and the answers fit T, which is u32 or u64.
template <class T>
void answer_walk(const WalkView& view, const WalkRoutines& routines, Regrouping regrouping,
                 std::span<const T> queries, T* answers);

}  // namespace sufsync::detail
