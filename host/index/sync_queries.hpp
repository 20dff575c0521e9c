// A batch in the sync layout, on this thread.
#pragma once

#include <span>

#include "simd/routines.hpp"

namespace sufsync::detail {

/// The most queries that a thread regroups at once, which bounds its scratch memory.
inline constexpr u64 most_regrouped = u64{1} << 24;

/// Into how many buckets, as a power of two, it pays to regroup this many queries to an index of
/// this size. 0 if it does not.
u64 regroup_bits(u64 queries, u64 index_bytes);

/// The queries are in range, and the answers fit T, which is u32 or u64.
template <class T>
void answer_sync(const SyncView& view, u64 n, BatchRoutine<SyncView> batch, u64 bucket_bits,
                 std::span<const T> queries, T* answers);

}  // namespace sufsync::detail
