// Backward search where nearly every letter is a leaf of its block's root, as in DNA. A step then
// takes half the instructions of the general one, which it falls back on.
#pragma once

#include "kernels/walk/backward.hpp"
#include "simd/interface/routines.hpp"
#include "simd/lanes/lanes.hpp"

namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET {

/// Takes one step by the general search. The rows that it returns are empty if the code does not
/// precede any of those given.
[[gnu::noinline]] inline BackwardTask general_step(const WalkView& view, const u32* code, u64 begin,
                                                   u64 end) {
  BackwardTask task{code, 1, begin, end};
  search_in_turns<One, 1, true>(view, &task, 1, false);
  return task.left == 0 ? task : BackwardTask{};
}

/// See SearchRoutines::flat_search.
inline void flat_search(const WalkView& view, const u64* leaves, BackwardTask* tasks,
                        std::size_t count) {
  struct Live {
    u64 begin, size;
    const u32* next;  // past the code to take
    BackwardTask* task;
  };
  constexpr std::size_t most = 48;
  Live lives[most];
  const u8* const units = view.lines.data + WalkView::unit_at;
  const u64 letters = view.letters;
  const auto line_of = [](u64 row) SUFSYNC_LAMBDA { return row >> unit_shift << 6; };
  const auto leaf_of = [&](u64 row, u64 code)
                           SUFSYNC_LAMBDA { return leaves[(row >> block_shift) * letters + code]; };
  const auto is_narrow = [](u64 begin, u64 size) SUFSYNC_LAMBDA { return begin % 64 + size <= 64; };
  const auto prefetch = [&](u64 begin, u64 size) SUFSYNC_LAMBDA {
    prefetch_line(units + line_of(begin));
    if (!is_narrow(begin, size)) [[unlikely]]
      prefetch_line(units + line_of(begin + size));
  };
  const BackwardTask* const stop = tasks + count;
  for (Live* end = lives; end != lives || tasks != stop;) {
    for (; end != lives + most && tasks != stop; ++tasks) {
      if (tasks->left == 0) continue;
      *end++ = {tasks->begin, tasks->end - tasks->begin, tasks->codes + tasks->left, tasks};
      prefetch(tasks->begin, tasks->end - tasks->begin);
    }
    for (Live* live = lives; live < end; ++live) {
      const u64 leaf = leaf_of(live->begin, live->next[-1]);
      const auto half = HalfUnit<One>::at(units, line_of(live->begin), live->begin);
      u64 begin = (leaf >> 2) + half.rank(leaf & 3);
      u64 size = count_ones(One::shl(half.same(leaf & 3) >> half.bit, 0 - live->size));
      u64 unusual = leaf;
      if (!is_narrow(live->begin, live->size)) [[unlikely]] {
        const u64 row = live->begin + live->size;
        const u64 last_leaf = leaf_of(row, live->next[-1]);
        size = (last_leaf >> 2) + HalfUnit<One>::at(units, line_of(row), row).rank(last_leaf & 3) -
               begin;
        unusual |= last_leaf | size | (view.last + 1 - begin - size);
      }
      if (unusual >> 63 != 0) [[unlikely]] {
        const BackwardTask task =
            general_step(view, live->next - 1, live->begin, live->begin + live->size);
        begin = task.begin;
        size = task.end - task.begin;
      }
      if (size != 0) [[likely]] {
        live->begin = begin;
        live->size = size;
        if (--live->next != live->task->codes) [[likely]] {
          prefetch(begin, size);
          continue;
        }
      }
      BackwardTask& task = *live->task;
      task = {task.codes, static_cast<u64>(live->next - task.codes), live->begin,
              live->begin + live->size};
      *live = *--end;
    }
  }
}

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
