// Reads an index's own records as batches of patterns, for the jobs that search along them.
#pragma once

#include "host/base/progress.hpp"
#include "host/index/index_data.hpp"

namespace sufsync::detail {

/// Where a pattern of such a batch comes from.
struct RecordPiece {
  u64 record, offset;
};

struct RecordChoice {
  Holder by = Holder::record;
  u64 holder = npos;  // or every one
  /// A long record comes in pieces, each of which starts with this many symbols of the one before.
  /// A record that has no more than these is left out.
  u64 overlap = 0;
};

using TakePieces = std::function<void(const Patterns&, std::span<const RecordPiece>)>;

/// Calls `take` with the chosen records in order, and at least once. `stage` is a literal that
/// names the progress.
void for_record_batches(const Index& index, const RecordChoice& choice, const QueryOptions& how,
                        std::string_view stage, const Progress& progress, const TakePieces& take);

}  // namespace sufsync::detail
