// Searches with mismatches or IUPAC's codes, for a whole batch and on all threads.
#pragma once

#include "host/search/rank_lists.hpp"
#include "host/search/search.hpp"

namespace sufsync::detail {

void count_with_mismatches(const Search& search, const Patterns& patterns, std::span<u64> counts);

/// Hands on the patterns' ranges in order, on this thread and in bounded memory. A source gives at
/// least the first `limit` hits, and unless that is npos, gives them by strand and then by rank.
void find_with_mismatches(const Search& search, const Patterns& patterns, u64 limit,
                          const RangeReceiver& receiver);

}  // namespace sufsync::detail
