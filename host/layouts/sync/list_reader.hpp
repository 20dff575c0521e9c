#pragma once

#include "host/layouts/common/structure.hpp"

namespace sufsync::detail {

/// In the lists of format version 1, consecutive ranks of one group are consecutive entries of one
/// list. So a range of ranks costs one query for each group that it meets, and not one for each
/// rank.
class ListReader {
 public:
  explicit ListReader(const GroupView& view) : view_(view) {}

  void read(std::span<const Consecutive> runs, const Routines& routines) {
    for_prefetched(
        0, runs.size(), [&](u64 i) { view_.group_ends.fetch<OneLane>(runs[i].first); },
        [&](u64 i) { cut(runs[i]); });
    for_prefetched(
        0, pieces_.size(),
        [&](u64 i) { view_.groups.bytes.prefetch<OneLane>(pieces_[i].state.at); },
        [&](u64 i) { pieces_[i].entry = Kernel::read_group(view_, pieces_[i].state); });
    for_prefetched(
        0, pieces_.size(), [&](u64 i) { prefetch(pieces_[i]); }, [&](u64 i) { copy(pieces_[i]); });

    // Periodic ranks have no list.
    routines.list_sa.batch(view_, periodic_.data(), periodic_.data(), periodic_.size());
    const u64* next = periodic_.data();
    for (const Piece& piece : pieces_) {
      if (piece.state.aside == 0) continue;
      std::copy_n(next, piece.to.size(), piece.to.data());
      next += piece.to.size();
    }
  }

 private:
  using Kernel = ListSa<OneLane>;
  /// The part of a range that lies in one group, or in one periodic segment.
  struct Piece {
    Kernel::State state;
    std::span<u64> to;
    u64 entry;  // of the lists, for its first rank
  };

  void cut(Consecutive run) {
    while (run.count != 0) {
      const Cursor<OneLane> at = view_.group_ends.fetch<OneLane>(run.first);
      const u64 size = min_of(view_.group_ends.through_next(at), run.count);
      Piece& piece = pieces_.emplace_back();
      piece.state.query = run.first;
      piece.state.at = view_.groups.seek<OneLane>(view_.group_ends.rank<OneLane>(at));
      piece.to = {run.answers, size};
      run = {run.first + size, run.count - size, run.answers + size};
    }
  }

  void prefetch(const Piece& piece) const {
    for (u64 i = 0; i < piece.to.size(); i += 16) view_.lists.fetch<OneLane>(piece.entry + i, 1);
    view_.lists.fetch<OneLane>(piece.entry + piece.to.size(), 1);
  }

  void copy(const Piece& piece) {
    const Packed lists = view_.lists;
    const u64 delta = piece.state.answer;
    if (u64 entry = piece.entry; piece.state.aside == 0) {
      for (u64& position : piece.to) position = lists.get(entry++) - delta;
    } else {
      for (u64 i = 0; i < piece.to.size(); ++i) periodic_.push_back(piece.state.query + i);
    }
  }

  const GroupView& view_;
  std::vector<Piece> pieces_;
  std::vector<u64> periodic_;
};

}  // namespace sufsync::detail
