// What the two directions of a search with mismatches share.
//
// Cut a pattern in two halves. A hit with at most k mismatches has at most k/2 in the right half,
// or else at most k - k/2 - 1 in the left. So a pattern gets two passes, which each start with a
// half that has few mismatches, and no hit belongs to both.
//
//   first pass     <--- up to k in all ---|<--- up to k/2 ---|
//   second pass    <-- up to k - k/2 - 1 -|--- over k/2 ---->
//
// A pass goes backward from its start by the steps of the BWT, and then forward by reading the
// text.
#pragma once

#include "host/search/mismatches/loose_pattern.hpp"

namespace sufsync::detail {

struct Pass {
  const LoosePattern* pattern;
  u64 list;  // the pattern's number among those of both strands, as in RankLists
  u64 start;
  /// Backward, the symbols from `cut` on may have `most_early` mismatches, and all may have `most`.
  u64 cut, most_early, most;
  /// Forward, the first `counted` symbols must have at least `least` mismatches.
  u64 counted = 0, least = 0;
};

/// The suffixes that start with one string, which fits a pass's pattern from `left` to its start.
struct Branch {
  const Pass* pass;
  Interval ranks;
  u64 left, mismatches;
};

/// Takes hits: their list, their ranks and their mismatches. Returns false to stop the search.
using TakeHits = std::function<bool(u64 list, Interval ranks, u64 mismatches)>;

}  // namespace sufsync::detail
