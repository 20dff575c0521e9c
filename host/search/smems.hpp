// Finds super-maximal exact matches (SMEMs).
#pragma once

#include "host/search/search.hpp"

namespace sufsync::detail {

/// Returns the search of a query for matches of at least `least` symbols, with strands as in
/// `mems`.
Search match_search(const IndexData& index, const Patterns& patterns, u64 least,
                    const QueryOptions& how, const char* query);

/// Returns the SMEMs of at least `least` symbols in some patterns, by pattern and then by begin. It
/// numbers those patterns from 0. With spellings, a match has the count and the ranks of just one.
std::vector<Mem> find_smems(const Search& search, const Patterns& patterns, Interval own,
                            u64 least);

}  // namespace sufsync::detail
