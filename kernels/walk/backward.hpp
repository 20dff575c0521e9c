// Backward search in the walk layout (Ferragina and Manzini).
//
// The suffixes that start with a string have a range of rows. Both ends go down the path of the
// symbol before the string, as LF goes down a row's own, and arrive at the longer string's range.
#pragma once

#include "kernels/search/backward_task.hpp"
#include "kernels/walk/walk.hpp"

namespace sufsync::detail {

/// One search in progress. Each call of advance() reads what the call before has prefetched.
/// `OneTier` promises that the view has a single tier.
template <class L, bool OneTier>
class BackwardSearcher {
 public:
  /// Starts on a task, which must have codes left.
  SUFSYNC_INLINE void start(const WalkView& view, BackwardTask* task) {
    task_ = task;
    prepare(view, 0, task->begin, task->end, task->left);
  }

  /// Goes down one node. Returns false once the search is over or, with `to_one_row`, once a step
  /// has left it one row.
  SUFSYNC_INLINE bool advance(const WalkView& view, bool to_one_row) {
    const u64 tier = OneTier ? 0 : tier_;
    u64 begin = begin_;
    u64 end = end_;
    if (depth_ == 0 && tier == 0 && !is_apart_) {
      const u64 path = path_at(view, path_);
      if ((path & 1) != 0) return false;
      const u64 digit = path >> 1 & 3;
      const HalfUnit<L> root = W::root_of(view, begin);
      const u64 entry = L::load(view.roots.data, W::from_root(view, root, begin, digit).entry);
      path_ = path >> 3;
      go_down(root, entry, digit, begin, end,
              [&]() SUFSYNC_LAMBDA { return W::root_of(view, end); });
    } else if (depth_ == 0) {
      end_path_ = path_at(view, end_path_);
      path_ = path_at(view, path_);
      begin = W::start_path(view, tier, begin, path_);
      end = W::start_path(view, tier, end, end_path_);
    } else if (!is_apart_) {
      const u64 node = W::node_of(view, begin);
      const auto half_at = [&](u64 place) SUFSYNC_LAMBDA {
        return HalfUnit<L>::at(view.nodes.data, W::unit_of(view, node, place), place);
      };
      const u64 digit = path_ & 3;
      path_ >>= 2;
      go_down(half_at(begin), L::load(view.nodes.data, node + 8 * digit), digit, begin, end,
              [&]() SUFSYNC_LAMBDA { return half_at(end); });
    } else {
      descend(view, begin, path_);
      descend(view, end, end_path_);
    }
    if (in_node(begin | end)) {
      begin_ = begin;
      end_ = end;
      prefetch_node(view, begin);
      if (is_apart_ || (begin ^ end) >> 6 != 0) prefetch_node(view, end);
      return begin != end && ++depth_ <= view.depth;
    }
    if (!OneTier) {
      begin = W::row_in_tier(view, tier, begin);
      end = W::row_in_tier(view, tier, end);
    }
    if (begin >= end || end > view.last + 1) return false;
    const bool is_whole = OneTier || tier + 1 == view.tiers;
    const u64 left = task_->left - (is_whole ? 1 : 0);
    if (is_whole) {
      task_->left = left;
      task_->begin = begin;
      task_->end = end;
      if (left == 0 || (to_one_row && end - begin == 1)) return false;
    }
    prepare(view, is_whole ? 0 : tier + 1, begin, end, left);
    return true;
  }

 private:
  using W = Walk<L>;

  static SUFSYNC_INLINE bool in_node(u64 place) { return place >> 63 != 0; }

  static SUFSYNC_INLINE u64 path_at(const WalkView& view, u64 bit) {
    return view.paths.read<L>(view.paths.bytes.seek<L>(bit));
  }

  /// Takes both ends down from the same node. They mostly lie in the same half of a unit too, and
  /// one read then serves both.
  template <class EndHalf>
  static SUFSYNC_INLINE void go_down(const HalfUnit<L>& half, u64 entry, u64 digit, u64& begin,
                                     u64& end, const EndHalf& end_half) {
    const u64 size = end - begin;
    begin = entry + half.rank(digit);
    if (half.bit + size <= 64) {
      end = begin + count_ones(L::shl(half.same(digit) >> half.bit, 64 - size));
    } else {
      end = entry + end_half().rank(digit);
    }
  }

  static SUFSYNC_INLINE void descend(const WalkView& view, u64& place, u64& path) {
    if (!in_node(place)) return;
    place = W::template from_node<false>(view, place, path & 3).sum(view.nodes);
    path >>= 2;
  }

  static SUFSYNC_INLINE void prefetch_node(const WalkView& view, u64 place) {
    if (in_node(place)) W::prefetch_node(view, place);
  }

  SUFSYNC_INLINE void prepare(const WalkView& view, u64 tier, u64 begin, u64 end, u64 left) {
    const u64 letter = u64{task_->codes[left - 1]} >> (8 * tier) & 0xff;
    if (!OneTier) tier_ = static_cast<u8>(tier);
    depth_ = 0;
    begin_ = begin;
    end_ = end;
    is_apart_ = (begin ^ end) >> block_shift != 0 || end > view.last;
    end_path_ = path_ = fetch_path(view, tier, begin >> block_shift, letter);
    if (is_apart_)
      end_path_ = fetch_path(
          view, tier, (end >> block_shift) + (end > view.last && end % block_digits != 0 ? 1 : 0),
          letter);
    if (tier != 0) return;
    L::prefetch(view.roots.data,
                view.roots.clamp<L>((begin >> block_shift) * WalkView::entries_bytes), 1);
    W::prefetch_root(view, begin);
    if ((begin ^ (end - 1)) >> 6 != 0) W::prefetch_root(view, end);
  }

  /// Starts to fetch the path of a letter in a block, and returns its offset in bits.
  static SUFSYNC_INLINE u64 fetch_path(const WalkView& view, u64 tier, u64 block, u64 letter) {
    const u64 bit = ((block + tier * ((view.last >> block_shift) + 2)) * view.letters + letter) *
                    view.paths.width;
    view.paths.bytes.prefetch<L>(view.paths.bytes.seek<L>(bit), 1);
    return bit;
  }

  BackwardTask* task_;
  u64 begin_, end_;      // rows, or places in nodes
  u64 path_, end_path_;  // Before the first step down, these hold the paths' offsets.
  u32 depth_;
  u8 tier_;
  bool is_apart_;  // The ends are in different blocks, and so have different paths.
};

/// Keeps up to Most searches under way, so that their misses overlap.
template <class L, std::size_t Most, bool OneTier>
SUFSYNC_INLINE void search_in_turns(const WalkView& view, BackwardTask* tasks, std::size_t count,
                                    bool to_one_row) {
  BackwardSearcher<L, OneTier> searchers[Most];
  const BackwardTask* const stop = tasks + count;
  for (std::size_t live = 0; live != 0 || tasks != stop;) {
    for (; live < Most && tasks != stop; ++tasks) {
      if (tasks->left != 0 && !(to_one_row && tasks->end - tasks->begin == 1))
        searchers[live++].start(view, tasks);
    }
    for (std::size_t i = 0; i < live; ++i) {
      if (!searchers[i].advance(view, to_one_row)) searchers[i] = searchers[--live];
    }
  }
}

template <class L, std::size_t Most>
SUFSYNC_INLINE void search_backward(const WalkView& view, BackwardTask* tasks, std::size_t count,
                                    bool to_one_row = false) {
  if (view.tiers == 1) return search_in_turns<L, Most, true>(view, tasks, count, to_one_row);
  search_in_turns<L, Most, false>(view, tasks, count, to_one_row);
}

}  // namespace sufsync::detail
