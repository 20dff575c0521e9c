// Searches with insertions and deletions, for a whole batch and on all threads.
#pragma once

#include "host/search/hits.hpp"
#include "host/search/search.hpp"

namespace sufsync::detail {

void count_with_edits(const Search& search, const Patterns& patterns, std::span<u64> counts);

/// Index::locate_in_parts. A limit keeps the hits that begin first.
void locate_with_edits(const Search& search, const Patterns& patterns,
                       const Index::HitParts& receive, HitBounds bounds);

enum class EditMethod { cheapest, ranks, places, scan };

/// A test sets this, since a scan is cheapest for its small texts.
inline std::atomic<EditMethod> forced_edit_method = EditMethod::cheapest;

}  // namespace sufsync::detail
