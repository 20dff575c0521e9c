// Finds the BWT runs from the two arrays.
//
// Let next(r) be ISA[SA[r] + 1], the rank of the suffix that is one symbol shorter. It increases
// through the ranks that start with one code, and on repetitive text it increases by exactly 1 over
// long stretches. The values of next(r) in such a stretch are the rows of a run of that code in the
// BWT.
#pragma once

#include "host/layouts/sync/sync_structure.hpp"

namespace sufsync::detail {

struct BwtRun {
  U40 rank, next;
};
/// All the BWT runs in the order of their ranks, in several vectors. The last suffix is a run of
/// its own, whose `next` is n.
using BwtRuns = std::vector<std::vector<BwtRun>>;

/// If `pieces` has buckets, it must cut the ranks at about the places where BWT runs end. With
/// `may_fail`, the result is empty if there are far more runs than pieces. `keeps`, if it is given,
/// is told by any thread of some more runs, and says whether they are wanted.
BwtRuns find_bwt_runs(const SyncStructure& index, const PieceMap& pieces, const Codes& codes,
                      bool may_fail = true, const std::function<bool(u64)>& keeps = {});

/// write_run_length_bwt holds each run twice, and then its entry.
inline constexpr u64 bytes_to_write_a_run = 2 * sizeof(BwtRun) + 6;

RunLengthBwt write_run_length_bwt(BwtRuns parts, const Codes& codes, u64 n, Store& store);

}  // namespace sufsync::detail
