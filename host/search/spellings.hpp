// Searches a text that has both T and U, and takes them for one letter.
#pragma once

#include "host/search/finder.hpp"
#include "host/text/strands.hpp"

namespace sufsync::detail {

/// Tries every spelling of each pattern that the text has a part of. A pattern gets the answer of a
/// spelling that matches furthest. It calls found(pattern's number, ranks) for each spelling that
/// occurs whole.
void find_spellings(const Finder& finder, const Routines& routines, const Strands& strands,
                    std::span<PatternSearch> patterns,
                    const std::function<void(u64, Interval)>& found);

}  // namespace sufsync::detail
