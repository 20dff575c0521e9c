// Backward search in the walk layout (Ferragina and Manzini).
//
// The suffixes that start with a string have a range of rows. Both ends go down the path of the
// symbol before the string, as LF goes down a row's own, and arrive at the longer string's range.
#pragma once

#include "kernels/walk/walk.hpp"

namespace sufsync::detail {

/// A search takes codes off the end of what is left, for as long as the text has the string.
struct BackwardTask {
  const u32* codes;
  u64 left;
  u64 begin, end;  // the rows of what has been taken, which is not nothing; at most n
};

/// One search under way. Each turn reads what the one before has prefetched.
template <class L>
class BackwardSearcher {
 public:
  /// The task has codes left.
  SUFSYNC_INLINE void start(const WalkView& view, BackwardTask* task) {
    task_ = task;
    prepare(view, 0, task->begin, task->end);
  }

  /// False once the search is over. `OneLevel` says that the view has.
  template <bool OneLevel>
  SUFSYNC_INLINE bool advance(const WalkView& view) {
    const u64 level = OneLevel ? 0 : level_;
    u64 begin = places_[0];
    u64 end = places_[1];
    if (depth_ == 0) {
      paths_[0] = view.paths.read<L>(cursors_[0]);
      paths_[1] = view.paths.read<L>(cursors_[1]);
      begin = W::start_path(view, level, begin, paths_[0]);
      end = W::start_path(view, level, end, paths_[1]);
    } else {
      descend(view, begin, paths_[0]);
      descend(view, end, paths_[1]);
    }
    if (in_node(begin | end)) {
      places_[0] = begin;
      places_[1] = end;
      prefetch(view, begin);
      prefetch(view, end);
      return ++depth_ <= view.depth;
    }
    if (!OneLevel) {
      begin = W::row_in_level(view, level, begin);
      end = W::row_in_level(view, level, end);
    }
    if (begin >= end || end > view.last + 1) return false;
    const bool is_whole = OneLevel || level + 1 == view.levels;
    if (is_whole) {
      task_->begin = begin;
      task_->end = end;
      if (--task_->left == 0) return false;
    }
    prepare(view, is_whole ? 0 : level + 1, begin, end);
    return true;
  }

 private:
  using W = Walk<L>;

  static SUFSYNC_INLINE bool in_node(u64 place) { return place >> 63 != 0; }

  static SUFSYNC_INLINE void descend(const WalkView& view, u64& place, u64& path) {
    if (!in_node(place)) return;
    place = W::template from_node<false>(view, place, path & 3).sum(view.nodes);
    path >>= 2;
  }

  static SUFSYNC_INLINE void prefetch(const WalkView& view, u64 place) {
    if (!in_node(place)) return;
    L::prefetch(view.nodes.data, W::node_of(view, place), 1);
    W::prefetch_node(view, place);
  }

  SUFSYNC_INLINE void prepare(const WalkView& view, u64 level, u64 begin, u64 end) {
    const u64 letter = u64{task_->codes[task_->left - 1]} >> (8 * level) & 0xff;
    level_ = static_cast<u32>(level);
    depth_ = 0;
    places_[0] = begin;
    places_[1] = end;
    cursors_[1] = cursors_[0] = W::fetch_path(view, level, begin, letter);
    if ((begin ^ end) >> block_shift != 0 || end > view.last)
      cursors_[1] = W::fetch_path(view, level, end, letter);
    if (level != 0) return;
    W::prefetch_root(view, begin);
    W::prefetch_root(view, end);
  }

  BackwardTask* task_;
  u64 places_[2], paths_[2];
  Cursor<L> cursors_[2];
  u32 level_, depth_;
};

/// Keeps up to Most searches under way, so that their misses overlap.
template <class L, std::size_t Most, bool OneLevel>
SUFSYNC_INLINE void search_in_turns(const WalkView& view, BackwardTask* tasks, std::size_t count) {
  BackwardSearcher<L> searchers[Most];
  const BackwardTask* const stop = tasks + count;
  for (std::size_t live = 0; live != 0 || tasks != stop;) {
    for (; live < Most && tasks != stop; ++tasks) {
      if (tasks->left != 0) searchers[live++].start(view, tasks);
    }
    for (std::size_t i = 0; i < live; ++i) {
      if (!searchers[i].template advance<OneLevel>(view)) searchers[i] = searchers[--live];
    }
  }
}

template <class L, std::size_t Most>
SUFSYNC_INLINE void search_backward(const WalkView& view, BackwardTask* tasks, std::size_t count) {
  if (view.levels == 1) return search_in_turns<L, Most, true>(view, tasks, count);
  search_in_turns<L, Most, false>(view, tasks, count);
}

}  // namespace sufsync::detail
