#pragma once

#include "host/layouts/common/structure.hpp"

namespace sufsync::detail {

/// In the lists of format version 1, consecutive ranks of one group are consecutive entries of one
/// list. So a range of ranks costs one query for each group that it meets, and not one for each
/// rank.
class ListReader {
 public:
  explicit ListReader(const GroupView& view) : view_(view) {}

  void read(std::span<const Consecutive> ranges, const Routines& routines) {
    for_prefetched(
        0, ranges.size(), [&](u64 i) { view_.group_ends.fetch<OneLane>(ranges[i].first); },
        [&](u64 i) { cut(ranges[i]); });
    for_prefetched(
        0, parts_.size(), [&](u64 i) { view_.groups.bytes.prefetch<OneLane>(parts_[i].state.at); },
        [&](u64 i) { parts_[i].entry = Kernel::read_group(view_, parts_[i].state); });
    for_prefetched(
        0, parts_.size(), [&](u64 i) { prefetch(parts_[i]); }, [&](u64 i) { copy(parts_[i]); });

    // Periodic ranks have no list.
    routines.list_sa.batch(view_, periodic_.data(), periodic_.data(), periodic_.size());
    const u64* next = periodic_.data();
    for (const Part& part : parts_) {
      if (part.state.aside == 0) continue;
      std::copy_n(next, part.to.size(), part.to.data());
      next += part.to.size();
    }
  }

 private:
  using Kernel = ListSa<OneLane>;
  /// The part of a range that lies in one group, or in one periodic segment.
  struct Part {
    Kernel::State state;
    std::span<u64> to;
    u64 entry;  // of the lists, for its first rank
  };

  void cut(Consecutive range) {
    while (range.count != 0) {
      const Cursor<OneLane> at = view_.group_ends.fetch<OneLane>(range.first);
      const u64 size = min_of(view_.group_ends.through_next(at), range.count);
      Part& part = parts_.emplace_back();
      part.state.query = range.first;
      part.state.at = view_.groups.seek<OneLane>(view_.group_ends.rank<OneLane>(at));
      part.to = {range.answers, size};
      range = {range.first + size, range.count - size, range.answers + size};
    }
  }

  void prefetch(const Part& part) const {
    for (u64 i = 0; i < part.to.size(); i += 16) view_.lists.fetch<OneLane>(part.entry + i, 1);
    view_.lists.fetch<OneLane>(part.entry + part.to.size(), 1);
  }

  void copy(const Part& part) {
    const Packed lists = view_.lists;
    const u64 delta = part.state.answer;
    if (u64 entry = part.entry; part.state.aside == 0) {
      for (u64& position : part.to) position = lists.get(entry++) - delta;
    } else {
      for (u64 i = 0; i < part.to.size(); ++i) periodic_.push_back(part.state.query + i);
    }
  }

  const GroupView& view_;
  std::vector<Part> parts_;
  std::vector<u64> periodic_;
};

}  // namespace sufsync::detail
