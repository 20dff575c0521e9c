// The tries of reversed phrases (def:dist-prefixes).
//
// A synchronizing position s is the first one for up to tau positions s - delta. Their
// distinguishing prefixes run from there to s + 2 * tau. Positions with one context, the 2 * tau
// symbols from s, form a trie by the symbols before s. Each delta on an edge is a group, and the
// groups of an edge share one list: the positions that pass through it, in suffix order.
#pragma once

#include "host/layouts/groups/wavelet/occurrences.hpp"

namespace sufsync::detail {

struct Edge {
  U40 size;    // of its list
  U40 member;  // a position on it
  u16 first_delta, end_delta;
  u16 depth;  // 0 for a root, whose list is a stretch of the occurrences
};

/// The size of some tries.
struct TrieCounts {
  u64 occurrences = 0, edges = 0, groups = 0;
};

/// The tries of a stretch of the occurrences.
struct Forest {
  u64 first_occurrence = 0;
  std::vector<Edge> edges;  // in preorder
  TrieCounts counts;

  /// The bytes of all forests together, with the occurrences.
  static double bytes_for(double occurrences, double edges) {
    return occurrences * sizeof(Occurrence) + edges * sizeof(Edge);
  }
};

/// Occurrences with equal contexts must be neighbours.
std::vector<Forest> build_tries(const Context& context, u64 tau,
                                std::span<const Occurrence> occurrences);

TrieCounts total_counts(std::span<const Forest> forests);

}  // namespace sufsync::detail
