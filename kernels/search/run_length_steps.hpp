// The steps of a backward search on a run-length BWT (run_length_bwt.hpp).
#pragma once

#include "kernels/base/steps.hpp"
#include "kernels/search/backward_task.hpp"
#include "kernels/search/run_length_bwt.hpp"

namespace sufsync::detail {

/// Looks up one bucket of one code, in three calls. Each call reads what the one before has
/// prefetched.
template <class L>
class RunLengthBucket {
 public:
  SUFSYNC_INLINE void find(const RunLengthBwt& bwt, u64 code, u64 row) {
    u64 first = 0;
    L::load_pair(bwt.letters.data, bwt.letters.clamp<L>(code * RunLengthBwt::letter_bytes), first,
                 bit_);
    shift_ = min_of(first & 0xff, RunLengthBwt::most_shift);
    base_ = 2 * ((first >> 8) + (row >> shift_)) * bwt.buckets.width;
    bwt.buckets.bytes.prefetch<L>(bwt.buckets.bytes.seek<L>(base_), 16);
  }

  SUFSYNC_INLINE void enter(const RunLengthBwt& bwt) {
    const Packed& table = bwt.buckets;
    const Cursor<L> at = table.bytes.seek<L>(base_);
    const auto field = [&](u64 number) SUFSYNC_LAMBDA {  // It lies in the slack at worst.
      const u64 bit = at.shift + number * table.width;
      return table.read<L>({at.byte + (bit >> 3), bit & 7});
    };
    const u64 first = field(0), entry_width = RunLengthBwt::entry_width(shift_);
    base_ = field(1);
    count_ = field(2) - first;
    bit_ += first * entry_width;
    bwt.entries.prefetch<L>(bwt.entries.seek<L>(bit_), 64);
    bwt.entries.prefetch<L>(bwt.entries.seek<L>(bit_ + count_ * entry_width), 1);
  }

  /// Whether another row lies in the same bucket.
  [[nodiscard]] SUFSYNC_INLINE bool holds_both(u64 row, u64 other) const {
    return (row ^ other) >> shift_ == 0;
  }

  /// Takes a step from each of these rows, as if they lay in the bucket.
  template <class... Row>
  SUFSYNC_INLINE void step(const RunLengthBwt& bwt, Row&... rows) const {
    const u64 start = bit_ / 8;
    if (RunLengthBwt::has_short_entries(shift_) && count_ - 1 < 32 &&
        start + 4 * count_ <= bwt.entries.size) [[likely]] {
      ((rows = base_ + count_in_shorts(bwt.entries.data + start, rows & low_mask(shift_))), ...);
    } else {
      ((rows = base_ + count_in_bits(bwt.entries, rows & low_mask(shift_))), ...);
    }
  }

 private:
  /// Counts the code's occurrences before row `low` of a bucket of 1 to 32 short entries. It has no
  /// branch.
  SUFSYNC_INLINE u64 count_in_shorts(const u8* lows, u64 low) const {
    const u64 passed = min_of(L::leading_shorts_below(lows, low), count_);
    const u64 run = passed - u64{passed != 0};
    const u64 counts = L::load(lows, 2 * (count_ + run) - 2);  // before the run, and through it
    const u64 before = counts & 0xffff & (0 - u64{run != 0});
    return min_of(before + low - min_of(low, L::load(lows, 2 * run) & 0xffff),
                  counts >> 16 & 0xffff);
  }

  /// The same for any bucket. Here runs are numbered from 1.
  SUFSYNC_INLINE u64 count_in_bits(const Bytes& entries, u64 low) const {
    const u64 low_width = RunLengthBwt::low_width(shift_);
    const u64 count_width = RunLengthBwt::entry_width(shift_) - low_width;
    const auto field = [&](u64 start, u64 number, u64 width) SUFSYNC_LAMBDA {
      return entries.read<L>(entries.seek<L>(start + (number - 1) * width)) & low_mask(width);
    };
    const auto low_of = [&](u64 number) SUFSYNC_LAMBDA { return field(bit_, number, low_width); };
    const auto count_of = [&](u64 number) SUFSYNC_LAMBDA {
      return field(bit_ + count_ * low_width, number, count_width);
    };
    u64 passed = 0;  // the runs that start before the row
    const auto try_to_pass = [&](u64 more) SUFSYNC_LAMBDA {
      const u64 number = min_of(passed + more, count_);
      passed += (number - passed) & (0 - u64{low_of(number) < low});
    };
    for (u64 more = u64{1} << floor_log2(count_); more > 8; more /= 2) try_to_pass(more);
    try_to_pass(8);
    try_to_pass(4);
    try_to_pass(2);
    try_to_pass(1);
    const u64 through = count_of(passed) & (0 - u64{passed > 0});
    const u64 before = count_of(passed - 1) & (0 - u64{passed > 1});
    return min_of(before + low - low_of(passed), through);
  }

  u64 shift_, count_;
  u64 bit_;   // where the code's entries start, and then the bucket's
  u64 base_;  // the bit of the bucket, and then the step from its first row
};

/// Keeps up to Most searches under way, so that their misses overlap. Both ends of a search's rows
/// mostly lie in one bucket. The others look their end up in a second pass.
template <class L, std::size_t Most>
SUFSYNC_INLINE void search_backward(const RunLengthBwt& bwt, BackwardTask* tasks,
                                    std::size_t count) {
  constexpr std::size_t distance = 10, ring = Most == 1 ? 1 : 32;
  struct Apart {
    BackwardTask* task;
    u64 begin;  // after the step
  } apart[Most];
  BackwardTask* live[Most];
  RunLengthBucket<L> buckets[ring];
  std::size_t kept = 0;
  const auto finish = [&](BackwardTask* task, u64 begin, u64 end) SUFSYNC_LAMBDA {
    if (begin >= end || end > bwt.rows) return;
    task->begin = begin;
    task->end = end;
    live[kept] = task;
    kept += u64{--task->left != 0};
  };
  const auto enter = [&](std::size_t i) SUFSYNC_LAMBDA { buckets[i % ring].enter(bwt); };
  for (const BackwardTask* const stop = tasks + count; kept != 0 || tasks != stop;) {
    for (; kept < Most && tasks != stop; ++tasks) {
      live[kept] = tasks;
      kept += u64{tasks->left != 0};
    }
    const std::size_t taken = kept;
    std::size_t split = kept = 0;
    if (taken == 0) return;
    run_pipeline<(Most > 1)>(
        taken, distance,
        [&](std::size_t i) SUFSYNC_LAMBDA {
          buckets[i % ring].find(bwt, live[i]->codes[live[i]->left - 1], live[i]->begin);
        },
        enter,
        [&](std::size_t i) SUFSYNC_LAMBDA {
          u64 begin = live[i]->begin, end = live[i]->end;
          const bool is_together = buckets[i % ring].holds_both(begin, end);
          buckets[i % ring].step(bwt, begin, end);
          if (is_together) return finish(live[i], begin, end);
          apart[split++] = {live[i], begin};
        });
    if (split == 0) continue;
    run_pipeline<(Most > 1)>(
        split, distance,
        [&](std::size_t i) SUFSYNC_LAMBDA {
          const BackwardTask& task = *apart[i].task;
          buckets[i % ring].find(bwt, task.codes[task.left - 1], task.end);
        },
        enter,
        [&](std::size_t i) SUFSYNC_LAMBDA {
          u64 end = apart[i].task->end;
          buckets[i % ring].step(bwt, end);
          finish(apart[i].task, apart[i].begin, end);
        });
  }
}

}  // namespace sufsync::detail
