// From ranges of ranks to their positions.
#pragma once

#include "host/index/index_data.hpp"
#include "host/search/rank_lists.hpp"

namespace sufsync::detail {

struct HitBounds {
  u64 limit;      // on a pattern's hits
  bool in_parts;  // Memory is bounded, so a pattern's hits may come in several parts.
};

/// Index::locate_in_parts, once the ranks are known. The lists are those of the patterns from
/// `first` on.
void locate_lists(const IndexData& index, u64 first, const RankLists& lists,
                  const Index::HitParts& receive, HitBounds bounds, const QueryOptions& how);

/// For a receiver whose hits come in one part.
inline Index::HitParts whole_hits(const Index::StrandHits& receive) {
  return [&](const HitPart& part) { receive(part.pattern, part.forward, part.reverse); };
}

}  // namespace sufsync::detail
