// Lists the long repeats of a text from its LCP array, without reading every rank.
//
// A *window* is the string of `least` symbols at a position. If the suffix at j has its window in
// common with the suffix before it in sorted order, and their common prefix ends where that of
// j - 1 does, then the same two stretches of text explain both. So only the positions where that
// end changes need a query, and in ordinary text those are few.
#pragma once

#include "host/index/index_data.hpp"

namespace sufsync::detail {

/// The windows from `position` on equal those from `source` on, whose suffixes have lower ranks.
struct Copy {
  u64 position, source, windows;
};

/// Returns copies, in the order of their positions, that link all the occurrences of each window
/// that repeats. It returns nothing if there are more than `most`, or so many that reading every
/// rank is cheaper. The index has LCP and both arrays.
std::optional<std::vector<Copy>> list_copies(const IndexData& index, const LcpView& lcp,
                                             const Routines& routines, u64 least, u64 most);

}  // namespace sufsync::detail
