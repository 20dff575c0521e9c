// The ranks of patterns' hits, with or without mismatches.
#pragma once

#include "host/search/exact.hpp"
#include "host/search/mismatches/ranges.hpp"

namespace sufsync::detail {

/// Hands on each pattern's ranges in turn, on this thread. At least the first `limit` hits of each
/// are given.
inline void find_ranges(const Search& search, const Patterns& patterns, u64 limit,
                        const RangeReceiver& receiver) {
  allows_mismatches(search.how) ? find_with_mismatches(search, patterns, limit, receiver)
                                : receiver.lists(0, find_lists(search, patterns));
}

}  // namespace sufsync::detail
