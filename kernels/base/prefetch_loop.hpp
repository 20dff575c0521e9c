// The loop that prefetches some turns ahead of what it reads. It is for the CPU alone.
#pragma once

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// How far ahead a loop over scattered memory usually prefetches.
inline constexpr u64 lookahead = 32;

/// Calls body(i) for every `Step`-th i in begin..end. It calls prefetch(i) for each of those
/// earlier, while the body is at i - Ahead.
template <u64 Step = 1, u64 Ahead = lookahead, class Prefetch, class Body>
SUFSYNC_HOST_INLINE void for_prefetched(u64 begin, u64 end, const Prefetch& prefetch,
                                        const Body& body) {
  static_assert(Ahead % Step == 0);
  for (u64 i = begin; i < min_of(end, begin + Ahead); i += Step) prefetch(i);
  for (u64 i = begin; i < end; i += Step) {
    if (i + Ahead < end) [[likely]]
      prefetch(i + Ahead);
    body(i);
  }
}

}  // namespace sufsync::detail
