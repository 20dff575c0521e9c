// A run-length BWT, for the steps of a backward search.
//
// A step takes a row x and a code c to the first rank of c, plus the c's in the BWT before row x.
// Each code has its own list of runs. Its rows are cut into buckets, which are sized to hold about
// eight:
//
// - `letters` has two words for each code: its first bucket, above 8 bits of shift, and where its
//   entries start.
// - `buckets` has two numbers for each bucket and one more: the code's entries before it, and the
//   step from its first row.
// - `entries` has each run, cut at the buckets' ends: its first row in the bucket, in `shift` bits,
//   and then the c's in the bucket up to its end, in one bit more.
#pragma once

#include "kernels/base/packed.hpp"
#include "kernels/search/backward_task.hpp"

namespace sufsync::detail {

struct RunBwt {
  static constexpr u64 most_shift = (max_field_width - 1) / 2;
  static constexpr u64 letter_bytes = 16;

  u64 rows = 0, runs = 0;
  Bytes letters;
  Packed buckets;
  Bytes entries;

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.number("rows", rows, 0, ~u64{0});
    visitor.number("runs", runs, 0, ~u64{0});
    visitor.part("letters", letters);
    visitor.child("buckets", buckets);
    visitor.part("entries", entries);
  }
};

/// One step of a search, for both ends of its rows. Each call reads what the one before has
/// prefetched.
template <class L>
class RunStep {
 public:
  BackwardTask* task;

  SUFSYNC_INLINE void find_buckets(const RunBwt& bwt) {
    const u64 letter = bwt.letters.clamp<L>(task->codes[task->left - 1] * RunBwt::letter_bytes);
    u64 first = 0;
    L::load_pair(bwt.letters.data, letter, first, first_bit_);
    shift_ = min_of(first & 0xff, RunBwt::most_shift);
    ends_[0].bit = 2 * ((first >> 8) + (task->begin >> shift_)) * bwt.buckets.width;
    ends_[1].bit = 2 * ((first >> 8) + (task->end >> shift_)) * bwt.buckets.width;
    for (const End& end : ends_)
      bwt.buckets.bytes.prefetch<L>(bwt.buckets.bytes.seek<L>(end.bit), 16);
  }

  SUFSYNC_INLINE void find_entries(const RunBwt& bwt) {
    const Packed& buckets = bwt.buckets;
    const u64 width = 2 * shift_ + 1;
    for (End& end : ends_) {
      const u64 first = buckets.read<L>(buckets.bytes.seek<L>(end.bit));
      end.base = buckets.read<L>(buckets.bytes.seek<L>(end.bit + buckets.width));
      end.count = buckets.read<L>(buckets.bytes.seek<L>(end.bit + 2 * buckets.width)) - first;
      end.bit = first_bit_ + first * width;
      bwt.entries.prefetch<L>(bwt.entries.seek<L>(end.bit), 48);
    }
  }

  /// Returns whether the search goes on.
  SUFSYNC_INLINE bool take(const RunBwt& bwt) {
    const u64 begin = step(bwt, ends_[0], task->begin);
    const u64 end = step(bwt, ends_[1], task->end);
    if (begin >= end || end > bwt.rows) return false;
    task->begin = begin;
    task->end = end;
    return --task->left != 0;
  }

 private:
  struct End {
    u64 bit;  // of its bucket, and then of that bucket's entries
    u64 base, count;
  };

  SUFSYNC_INLINE u64 step(const RunBwt& bwt, const End& end, u64 row) const {
    const u64 width = 2 * shift_ + 1;
    const u64 mask = low_mask(shift_);
    const u64 low = row & mask;
    const auto entry = [&](u64 number) SUFSYNC_LAMBDA {  // from 1
      return bwt.entries.read<L>(bwt.entries.seek<L>(end.bit - width + number * width));
    };
    u64 passed = 0;  // the runs that start before the row
    const auto try_to_pass = [&](u64 more) SUFSYNC_LAMBDA {
      const u64 number = min_of(passed + more, end.count);
      passed += (number - passed) & (0 - u64{(entry(number) & mask) < low});
    };
    for (u64 more = u64{1} << floor_log2(end.count); more > 8; more /= 2) try_to_pass(more);
    try_to_pass(8);
    try_to_pass(4);
    try_to_pass(2);
    try_to_pass(1);
    const u64 last = entry(passed);
    const u64 through = last >> shift_ & (2 * mask + 1) & (0 - u64{passed > 0});
    const u64 before = entry(passed - 1) >> shift_ & (2 * mask + 1) & (0 - u64{passed > 1});
    return end.base + min_of(before + low - (last & mask), through);
  }

  u64 shift_, first_bit_;
  End ends_[2];
};

/// Keeps up to Most searches under way, so that their misses overlap.
template <class L, std::size_t Most>
SUFSYNC_INLINE void search_backward(const RunBwt& bwt, BackwardTask* tasks, std::size_t count) {
  RunStep<L> steps[Most];
  const BackwardTask* const stop = tasks + count;
  for (std::size_t live = 0; live != 0 || tasks != stop;) {
    for (; live < Most && tasks != stop; ++tasks) {
      if (tasks->left != 0) steps[live++].task = tasks;
    }
    for (std::size_t i = 0; i < live; ++i) steps[i].find_buckets(bwt);
    for (std::size_t i = 0; i < live; ++i) steps[i].find_entries(bwt);
    std::size_t kept = 0;
    for (std::size_t i = 0; i < live; ++i) {
      const bool goes_on = steps[i].take(bwt);
      steps[kept].task = steps[i].task;
      kept += goes_on ? 1 : 0;
    }
    live = kept;
  }
}

}  // namespace sufsync::detail
