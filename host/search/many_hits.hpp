// The hits of one pattern, in order and in bounded memory, however many there are.
#pragma once

#include "host/index/index_data.hpp"
#include "host/search/rank_lists.hpp"

namespace sufsync::detail {

/// It takes the first `limit` hits of the source, and calls `receive` at least once.
void locate_many(const IndexData& index, u64 pattern, const RangeSource& source, u64 strands,
                 const Index::HitParts& receive, u64 limit, const QueryOptions& how);

}  // namespace sufsync::detail
