// The runs of the BWT, from the two arrays.
//
// Let next(r) be the rank of the suffix one symbol shorter than that of rank r. It rises through
// the ranks that start with one code, and on repetitive text it rises by 1 over long stretches. The
// nexts of such a stretch are a run of that code in the BWT.
#pragma once

#include "host/layouts/sync/sync_structure.hpp"

namespace sufsync::detail {

struct BwtRun {
  U40 rank, next;
};
/// In order of rank, in parts. The last suffix is one, with a `next` of n.
using BwtRuns = std::vector<std::vector<BwtRun>>;

/// `pieces` cuts the ranks about where runs end, if it has buckets. If it `may_fail`, it finds none
/// where there are far more runs than pieces.
BwtRuns find_bwt_runs(const SyncStructure& index, const PieceMap& pieces, const Codes& codes,
                      bool may_fail = true);

RunBwt write_run_bwt(BwtRuns parts, const Codes& codes, u64 n, Store& store);

}  // namespace sufsync::detail
