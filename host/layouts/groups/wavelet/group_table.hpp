// Lays the groups out along the suffix array, and writes the tables that SA queries read.
#pragma once

#include "host/layouts/groups/wavelet/tries.hpp"
#include "host/sync_set/periodic_builder.hpp"

namespace sufsync::detail {

class GroupTable {
 public:
  /// Returns a group's list base. The arguments are where the group's trie starts among the
  /// occurrences, a position on its edge, and its delta.
  using ListBase = std::function<u64(u64 first_occurrence, u64 member, u64 delta)>;

  /// Sorts the groups, each by one of its suffixes, and places the periodic ones. With `arrays.sa`,
  /// sets the view's group_ends, groups and list_index_width.
  GroupTable(const Context& context, std::span<const Forest> forests, PeriodicBuilder& periodic,
             const ListBase& list_base, Arrays arrays, GroupView& view, Store& store);

  /// The bytes of the groups' order, which is held until they are placed.
  static double order_bytes(double groups) { return groups * sizeof(U40); }
  static double table_bytes(double groups) { return groups * sizeof(Group); }

  /// Returns the number of an edge's first group. Groups are numbered in the text order of their
  /// chosen suffixes, so the groups of the edge's later deltas count down from it.
  [[nodiscard]] u64 first_group(const Edge& edge) const {
    return numbers_.rank(edge.member - edge.first_delta);
  }

  /// Returns the group's first rank, which the paper calls RangeBeg.
  [[nodiscard]] u64 first_rank(u64 group) const { return groups_[group].size; }
  [[nodiscard]] u64 list(u64 group) const { return groups_[group].list; }

 private:
  struct __attribute__((packed)) Group {
    U40 size;   // once it is placed, its first rank
    U40 list;   // where its list starts; for a periodic group, its number
    u16 delta;  // tau for a periodic group
  };

  void prefetch_number(const Edge& edge) const {
    numbers_.fetch<OneLane>(edge.member - edge.first_delta);
  }
  void prefetch(u64 group) const { groups_.prefetch(group); }

  Array<U40> sort(const Context& context, std::span<const Forest> forests,
                  const PeriodicBuilder& periodic, const ListBase& list_base, u64 tau);

  Store store_;
  BitVector numbers_;
  Array<Group> groups_;
};

}  // namespace sufsync::detail
