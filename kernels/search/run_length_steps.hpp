// The steps of a backward search on a run-length BWT (run_length_bwt.hpp).
#pragma once

#include "kernels/search/backward_task.hpp"
#include "kernels/search/run_length_bwt.hpp"

namespace sufsync::detail {

/// Looks up one bucket of one code, in three calls. Each call reads what the one before has
/// prefetched.
template <class L>
struct RunLengthBucket {
  using V = typename L::V;

  V shift, count;
  V bit;   // where the code's entries start, and then the bucket's
  V base;  // the bit of the bucket, and then the step from its first row

  SUFSYNC_INLINE void find(const RunLengthBwt& bwt, const V& code, const V& row) {
    static_assert(RunLengthBwt::letter_bytes == 16);
    V first;
    L::load_pair(bwt.letters.data, bwt.letters.clamp<L>(code << 4), first, bit);
    shift = L::short_min(first & V(0xff), V(RunLengthBwt::most_shift));
    base = L::mul((first >> 8) + L::shr(row, shift), V(2 * bwt.buckets.width));
    bwt.buckets.bytes.prefetch<L>(bwt.buckets.bytes.seek<L>(base), 16);
  }

  SUFSYNC_INLINE void enter(const RunLengthBwt& bwt) {
    // Its two numbers, and the first of the next bucket, lie in two words.
    const u64 width = bwt.buckets.width;
    const Cursor<L> at = bwt.buckets.bytes.seek<L>(base);
    V low, high;
    L::load_pair(bwt.buckets.bytes.data, at.byte, low, high);
    const auto take = [&](const V& bits) SUFSYNC_LAMBDA {
      low = L::shr(low, bits) | L::shl(high << 1, V(63) - bits);
      high = L::shr(high, bits);
      return low & V(low_mask(width));
    };
    const V first = take(at.shift);
    base = take(V(width));
    count = take(V(width)) - first;
    const V entry_width = L::select(has_short_entries(), V(32), shift + shift + V(1));
    bit = bit + L::mul(first, entry_width);
    bwt.entries.prefetch<L>(bwt.entries.seek<L>(bit), 64);
    bwt.entries.prefetch<L>(bwt.entries.seek<L>(bit + L::short_mul(count, entry_width)), 1);
  }

  [[nodiscard]] SUFSYNC_INLINE typename L::Mask has_short_entries() const {
    return L::less((shift - V(RunLengthBwt::least_short_shift)) & V(0xff),
                   V(RunLengthBwt::short_shifts));
  }

  /// Returns a row's place in its bucket.
  [[nodiscard]] SUFSYNC_INLINE V low_of(const V& row) const {
    return row & (L::shl(V(1), shift) - V(1));
  }

  /// Takes a step from a row, as if it lay in the bucket. Here runs are numbered from 1.
  [[nodiscard]] SUFSYNC_INLINE V step(const RunLengthBwt& bwt, const V& row) const {
    const V low_width = L::select(has_short_entries(), V(16), shift);
    const V count_width = L::select(has_short_entries(), V(16), shift + V(1));
    const auto field = [&](const V& start, const V& number, const V& width) SUFSYNC_LAMBDA {
      const Cursor<L> at = bwt.entries.seek<L>(start + L::short_mul(number, width) - width);
      return bwt.entries.read<L>(at) & (L::shl(V(1), width) - V(1));
    };
    const V low = low_of(row), runs = L::short_min(count, V(u64{1} << RunLengthBwt::most_shift));
    u64 more = 8;
    while (L::bits(L::less(V(2 * more - 1), runs)) != 0) more *= 2;
    V passed(0);  // the runs that start before the row
    for (; more != 0; more /= 2) {
      const V number = L::short_min(passed + V(more), runs);
      passed = L::select(L::less(field(bit, number, low_width), low), number, passed);
    }
    const V counts = bit + L::short_mul(runs, low_width);
    const V through = L::select(L::equal(passed, V(0)), V(0), field(counts, passed, count_width));
    const V before =
        L::select(L::less(passed, V(2)), V(0), field(counts - count_width, passed, count_width));
    return base + L::min(before + low - field(bit, passed, low_width), through);
  }
};

/// Takes up to Most searches through their steps together. simd/search/run_length_search.hpp is
/// faster on a CPU.
template <class L, std::size_t Most>
SUFSYNC_INLINE void search_backward(const RunLengthBwt& bwt, BackwardTask* tasks,
                                    std::size_t count) {
  RunLengthBucket<L> begins[Most] = {}, ends[Most] = {};
  bool is_open[Most] = {}, is_apart[Most] = {};
  for (std::size_t i = 0; i < count; ++i) is_open[i] = tasks[i].left != 0;
  for (bool any = true; any;) {
    any = false;
    for (std::size_t i = 0; i < count; ++i) {
      if (!is_open[i]) continue;
      const BackwardTask& task = tasks[i];
      begins[i].find(bwt, task.codes[task.left - 1], task.begin);
      is_apart[i] = (task.begin ^ task.end) >> begins[i].shift != 0;
      ends[i] = begins[i];
      if (is_apart[i]) ends[i].find(bwt, task.codes[task.left - 1], task.end);
    }
    for (std::size_t i = 0; i < count; ++i) {
      if (!is_open[i]) continue;
      begins[i].enter(bwt);
      is_apart[i] ? ends[i].enter(bwt) : void(ends[i] = begins[i]);
    }
    for (std::size_t i = 0; i < count; ++i) {
      if (!is_open[i]) continue;
      BackwardTask& task = tasks[i];
      const u64 begin = begins[i].step(bwt, task.begin), end = ends[i].step(bwt, task.end);
      const bool holds = begin < end && end <= bwt.rows;
      if (holds) task = {task.codes, task.left - 1, begin, end};
      is_open[i] = holds && task.left != 0;
      any = any || is_open[i];
    }
  }
}

}  // namespace sufsync::detail
