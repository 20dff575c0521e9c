// The tries of reversed phrases (def:dist-prefixes).
//
// A synchronizing position s is the first one for up to tau positions s - delta. Their
// distinguishing prefixes run from there to s + 2 * tau. Positions with one context, the 2 * tau
// symbols from s, form a trie by the symbols before s. Each delta on an edge is a group, and the
// groups of an edge share one list: the positions that pass through it, in suffix order.
#pragma once

#include <array>

#include "host/base/bit_buffer.hpp"
#include "host/sort/context.hpp"

namespace sufsync::detail {

struct __attribute__((packed)) Occurrence {
  U40 position;
  u16 deltas;  // from 1 to tau
};

struct Edge {
  U40 size;    // of its list
  U40 member;  // a position on it
  u16 first_delta, end_delta;
  u16 depth;  // 0 for a root, whose list is a stretch of the occurrences
};

/// The size of some tries.
struct TrieCounts {
  u64 occurrences = 0, entries = 0, edges = 0, groups = 0, slots = 0;
  u64 deepest = 0;
  /// An occurrence has a rank on each edge of its path. Entry b sums the bits of the occurrences
  /// that take b bits for them, and the last entry those that take more.
  std::array<u64, max_field_width + 2> rank_bits{};

  void add(const TrieCounts& other);
  /// The bits of the ranks that do not fit in a field of this width.
  [[nodiscard]] u64 spilled_bits(u64 width) const;
};

/// The tries of a stretch of the occurrences.
struct Forest {
  u64 first_occurrence = 0;
  std::vector<Edge> edges;   // in preorder
  std::vector<U40> members;  // the lists below the roots, as places in their root's list
  TrieCounts counts;

  /// Of all forests, with the occurrences. A root's list is not a copy.
  static double bytes_for(double occurrences, double entries, double edges) {
    return occurrences * sizeof(Occurrence) + (entries - occurrences) * sizeof(U40) +
           edges * sizeof(Edge);
  }

  [[nodiscard]] bool is_leaf(u64 edge) const {
    return edge + 1 == edges.size() || edges[edge + 1].depth <= edges[edge].depth;
  }

  /// Calls visit(edge number, the trie's occurrences, the edge's places among them). A root has no
  /// places listed: it has them all.
  template <class Visit>
  void for_edges(std::span<const Occurrence> all, const Visit& visit) const {
    std::span<const Occurrence> trie = all.subspan(first_occurrence, 0);
    const U40* places = members.data();
    for (u64 number = 0; number < edges.size(); ++number) {
      const Edge& edge = edges[number];
      if (edge.depth == 0) trie = {trie.data() + trie.size(), edge.size};
      const std::span<const U40> own(places, edge.depth == 0 ? 0 : u64{edge.size});
      visit(number, trie, own);
      places += own.size();
    }
  }
};

/// Occurrences with equal contexts are neighbours.
std::vector<Forest> build_tries(const Context& context, u64 tau,
                                std::span<const Occurrence> occurrences);

TrieCounts total_counts(std::span<const Forest> forests);

}  // namespace sufsync::detail
