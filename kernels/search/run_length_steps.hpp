// The steps of a backward search on a run-length BWT (run_length_bwt.hpp).
#pragma once

#include "kernels/search/backward_task.hpp"
#include "kernels/search/run_length_bwt.hpp"

namespace sufsync::detail {

/// Takes one step of a search, for both ends of its rows, in three calls. Each call reads what the
/// one before has prefetched.
template <class L>
class RunLengthStep {
 public:
  BackwardTask* task;

  SUFSYNC_INLINE void find_buckets(const RunLengthBwt& bwt) {
    const u64 letter =
        bwt.letters.clamp<L>(task->codes[task->left - 1] * RunLengthBwt::letter_bytes);
    u64 first = 0;
    L::load_pair(bwt.letters.data, letter, first, first_bit_);
    shift_ = min_of(first & 0xff, RunLengthBwt::most_shift);
    is_split_ = (task->begin ^ task->end) >> shift_ != 0;
    const auto find = [&](Bucket& bucket, u64 row) SUFSYNC_LAMBDA {
      bucket.bit = 2 * ((first >> 8) + (row >> shift_)) * bwt.buckets.width;
      bwt.buckets.bytes.prefetch<L>(bwt.buckets.bytes.seek<L>(bucket.bit), 16);
    };
    find(buckets_[0], task->begin);
    if (is_split_) find(buckets_[1], task->end);
  }

  SUFSYNC_INLINE void find_entries(const RunLengthBwt& bwt) {
    const Packed& table = bwt.buckets;
    const auto find = [&](Bucket& bucket) SUFSYNC_LAMBDA {
      const u64 first = table.read<L>(table.bytes.seek<L>(bucket.bit));
      bucket.base = table.read<L>(table.bytes.seek<L>(bucket.bit + table.width));
      bucket.count = table.read<L>(table.bytes.seek<L>(bucket.bit + 2 * table.width)) - first;
      bucket.bit = first_bit_ + first * RunLengthBwt::entry_width(shift_);
      const u64 last_bit = bucket.bit + bucket.count * RunLengthBwt::entry_width(shift_);
      bwt.entries.prefetch<L>(bwt.entries.seek<L>(bucket.bit), 1);
      bwt.entries.prefetch<L>(bwt.entries.seek<L>((bucket.bit + last_bit) / 2), 1);
      bwt.entries.prefetch<L>(bwt.entries.seek<L>(last_bit), 1);
    };
    find(buckets_[0]);
    if (is_split_) find(buckets_[1]);
  }

  /// Finishes the step, and returns whether the search goes on.
  SUFSYNC_INLINE bool take(const RunLengthBwt& bwt) {
    const u64 begin = step(bwt, buckets_[0], task->begin);
    const u64 end = step(bwt, buckets_[is_split_ ? 1 : 0], task->end);
    if (begin >= end || end > bwt.rows) return false;
    task->begin = begin;
    task->end = end;
    return --task->left != 0;
  }

 private:
  struct Bucket {
    u64 bit;  // of the bucket, and then of its entries
    u64 base, count;
  };

  /// Counts the code's occurrences in a bucket before row `low` of that bucket. `passed` is the
  /// number of runs that start before that row. low_of and count_of take a run's number, from 1.
  template <class LowOf, class CountOf>
  static SUFSYNC_INLINE u64 count_before(u64 low, u64 passed, const LowOf& low_of,
                                         const CountOf& count_of) {
    const u64 through = count_of(passed) & (0 - u64{passed > 0});
    const u64 before = count_of(passed - 1) & (0 - u64{passed > 1});
    return min_of(before + low - low_of(passed), through);
  }

  SUFSYNC_INLINE u64 step(const RunLengthBwt& bwt, const Bucket& bucket, u64 row) const {
    const Bytes& entries = bwt.entries;
    const u64 low = row & low_mask(shift_);
    if (RunLengthBwt::has_short_entries(shift_) && bucket.count <= 32) {
      const u64 start = entries.clamp<L>(bucket.bit / 8);
      u64 passed = L::leading_shorts_below(entries.data + start, low);
      if (bucket.count > 16 && passed == 16)
        passed += L::leading_shorts_below(entries.data + start + 32, low);
      const auto low_of = [&](u64 number) SUFSYNC_LAMBDA {
        return L::load(entries.data, entries.clamp<L>(start + 2 * number - 2)) & 0xffff;
      };
      const auto count_of = [&](u64 number)
                                SUFSYNC_LAMBDA { return low_of(bucket.count + number); };
      return bucket.base + count_before(low, min_of(passed, bucket.count), low_of, count_of);
    }
    const u64 low_width = RunLengthBwt::low_width(shift_);
    const u64 count_width = RunLengthBwt::entry_width(shift_) - low_width;
    const auto field = [&](u64 start, u64 number, u64 width) SUFSYNC_LAMBDA {
      return entries.read<L>(entries.seek<L>(start + (number - 1) * width)) & low_mask(width);
    };
    const auto low_of = [&](u64 number)
                            SUFSYNC_LAMBDA { return field(bucket.bit, number, low_width); };
    const auto count_of = [&](u64 number) SUFSYNC_LAMBDA {
      return field(bucket.bit + bucket.count * low_width, number, count_width);
    };
    u64 passed = 0;
    const auto try_to_pass = [&](u64 more) SUFSYNC_LAMBDA {
      const u64 number = min_of(passed + more, bucket.count);
      passed += (number - passed) & (0 - u64{low_of(number) < low});
    };
    for (u64 more = u64{1} << floor_log2(bucket.count); more > 8; more /= 2) try_to_pass(more);
    try_to_pass(8);
    try_to_pass(4);
    try_to_pass(2);
    try_to_pass(1);
    return bucket.base + count_before(low, passed, low_of, count_of);
  }

  u64 shift_, first_bit_;
  bool is_split_;  // The two ends lie in different buckets.
  Bucket buckets_[2];
};

/// Keeps up to Most searches under way, so that their misses overlap.
template <class L, std::size_t Most>
SUFSYNC_INLINE void search_backward(const RunLengthBwt& bwt, BackwardTask* tasks,
                                    std::size_t count) {
  RunLengthStep<L> steps[Most];
  const BackwardTask* const stop = tasks + count;
  for (std::size_t live = 0; live != 0 || tasks != stop;) {
    for (; live < Most && tasks != stop; ++tasks) {
      if (tasks->left == 0) continue;
      steps[live].task = tasks;
      steps[live++].find_buckets(bwt);
    }
    for (std::size_t i = 0; i < live; ++i) steps[i].find_entries(bwt);
    std::size_t kept = 0;
    for (std::size_t i = 0; i < live; ++i) {
      if (!steps[i].take(bwt)) continue;
      steps[kept].task = steps[i].task;
      steps[kept++].find_buckets(bwt);
    }
    live = kept;
  }
}

}  // namespace sufsync::detail
