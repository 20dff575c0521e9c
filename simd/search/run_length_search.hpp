// Backward search on a run-length BWT, with a search in each lane.
//
// Both ends of a search's rows mostly lie in one bucket, and share its look-up. An end that lies
// apart takes a lane of its own.
#pragma once

#include "kernels/base/steps.hpp"
#include "kernels/search/run_length_steps.hpp"
#include "simd/lanes/lanes.hpp"

namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET {

template <class L>
class RunLengthSearch {
 public:
  SUFSYNC_INLINE explicit RunLengthSearch(const RunLengthBwt& bwt) : bwt_(bwt) {}

  SUFSYNC_INLINE void run(BackwardTask* tasks, std::size_t count) {
    for (std::size_t live = 0, next = 0; live != 0 || next != count;) {
      for (; live < most && next != count; ++next) {
        numbers_[live] = next;
        lefts_[live] = tasks[next].left;
        rows_[0][live] = tasks[next].begin;
        rows_[1][live] = tasks[next].end;
        live += u64{tasks[next].left != 0};
      }
      if (live == 0) return;
      const std::size_t lanes = fill_lanes(tasks, live);
      step(lanes);
      for (std::size_t i = live; i < lanes; ++i) stepped_[1][owners_[i]] = stepped_[1][i];
      live = finish(tasks, live);
    }
  }

 private:
  using V = typename L::V;
  using Bucket = RunLengthBucket<L>;
  static constexpr std::size_t most = 256;
  using Column = u64[2 * most + L::size];

  /// Reads each search's next code, and adds the lanes of the ends that lie apart. Returns the
  /// number of lanes.
  SUFSYNC_INLINE std::size_t fill_lanes(const BackwardTask* tasks, std::size_t live) {
    const Bytes letters = bwt_.letters;
    for (std::size_t i = 0; i < live; ++i) codes_[i] = tasks[numbers_[i]].codes[lefts_[i] - 1];
    std::size_t lanes = live;
    for (std::size_t at = 0; at < live; at += L::size) {
      static constexpr u64 lane_numbers[] = {0, 1, 2, 3, 4, 5, 6, 7};
      const u64 used = low_mask(min_of(live - at, L::size));
      const V code = L::read(codes_ + at), end = L::read(rows_[1] + at);
      const V shift = L::load(letters.data, letters.clamp<L>(code << 4)) & V(63);
      const u64 apart =
          used & ~L::bits(L::equal(L::shr(L::read(rows_[0] + at) ^ end, shift), V(0)));
      L::compress(owners_ + lanes, L::read(lane_numbers) + V(at), apart);
      lanes += count_ones(apart);
    }
    for (std::size_t i = live; i < lanes; ++i) {
      codes_[i] = codes_[owners_[i]];
      rows_[0][i] = rows_[1][i] = rows_[1][owners_[i]];
    }
    // The spare lanes of the last vector repeat the first.
    L::write(codes_ + lanes, V(codes_[0]));
    for (Column& rows : rows_) L::write(rows + lanes, V(rows[0]));
    return lanes;
  }

  /// Takes the step from both rows of each lane, in the bucket of the first.
  SUFSYNC_INLINE void step(std::size_t lanes) {
    const RunLengthBwt bwt = bwt_;
    constexpr std::size_t distance = 16 / L::size, ring = 4 * distance;
    Bucket buckets[ring];
    for (std::size_t i = 0, vectors = ceil_div(lanes, L::size); i < vectors + 2 * distance; ++i) {
      if (i < vectors)
        buckets[i % ring].find(bwt, L::read(codes_ + i * L::size), L::read(rows_[0] + i * L::size));
      if (i - distance < vectors) buckets[(i - distance) % ring].enter(bwt);
      if (const std::size_t k = i - 2 * distance; k < vectors)
        step_in(bwt, buckets[k % ring], k * L::size);
    }
  }

  SUFSYNC_INLINE void step_in(const RunLengthBwt& bwt, const Bucket& bucket, std::size_t at) {
    const V start = bucket.bit >> 3;
    const u64 usual = L::bits(bucket.has_short_entries()) & L::bits(L::less(bucket.count, V(33))) &
                      L::bits(L::less(start + (bucket.count << 2), V(bwt.entries.size + 1)));
    if (usual != low_mask(L::size)) {
      for (std::size_t end = 0; end < 2; ++end)
        L::write(stepped_[end] + at, bucket.step(bwt, L::read(rows_[end] + at)));
      return;
    }
    // Each bucket has up to 32 entries of 16 bits, so its lows can be compared at once.
    u64 starts[L::size], passed[2][L::size];
    L::write(starts, start);
    for (std::size_t end = 0; end < 2; ++end)
      L::write(passed[end], bucket.low_of(L::read(rows_[end] + at)));
    asm("" : "+m"(starts), "+m"(passed));  // They are cheaper to load than to extract.
    for (std::size_t lane = 0; lane < L::size; ++lane) {
      for (auto& own : passed)
        own[lane] = One::leading_shorts_below(bwt.entries.data + starts[lane], own[lane]);
    }
    for (std::size_t end = 0; end < 2; ++end) {
      const V low = bucket.low_of(L::read(rows_[end] + at));
      const V run = L::short_min(L::read(passed[end]), bucket.count);  // counted from 1
      const auto is_first = L::less(run, V(2));
      const V own = L::select(is_first, start, start + run + run - V(2));
      // These are the count before the run, unless it is the first, and then the count through it.
      const V counts =
          L::load(bwt.entries.data, own + (bucket.count << 1) - L::select(is_first, V(0), V(2)));
      const V before = L::select(is_first, V(0), counts & V(0xffff));
      const V through = L::select(is_first, counts, counts >> 16) & V(0xffff);
      const V inside = low - (L::load(bwt.entries.data, own) & V(0xffff));
      const V count = L::select(L::equal(run, V(0)), V(0), L::short_min(before + inside, through));
      L::write(stepped_[end] + at, bucket.base + count);
    }
  }

  /// Writes back the searches that have ended, moves the others to the front, and counts those.
  SUFSYNC_INLINE std::size_t finish(BackwardTask* tasks, std::size_t live) {
    std::size_t kept = 0;
    for (std::size_t at = 0; at < live; at += L::size) {
      const u64 used = low_mask(min_of(live - at, L::size));
      const V begin = L::read(stepped_[0] + at), end = L::read(stepped_[1] + at);
      const V left = L::read(lefts_ + at) - V(1);
      const u64 holds = L::bits(L::less(begin, end)) & L::bits(L::less(end, V(bwt_.rows + 1)));
      const u64 goes_on = holds & ~L::bits(L::equal(left, V(0))) & used;
      for (u64 ended = goes_on ^ used; ended != 0; ended &= ended - 1) {
        const auto lane = static_cast<u64>(__builtin_ctzll(ended));
        const u64 taken = holds >> lane & 1, i = at + lane;
        const Column* rows = taken != 0 ? stepped_ : rows_;
        BackwardTask& task = tasks[numbers_[i]];
        task = {task.codes, lefts_[i] - taken, rows[0][i], rows[1][i]};
      }
      L::compress(numbers_ + kept, L::read(numbers_ + at), goes_on);
      L::compress(lefts_ + kept, left, goes_on);
      L::compress(rows_[0] + kept, begin, goes_on);
      L::compress(rows_[1] + kept, end, goes_on);
      kept += count_ones(goes_on);
    }
    return kept;
  }

  const RunLengthBwt& bwt_;
  Column numbers_, lefts_;               // of the live tasks
  Column codes_, rows_[2], stepped_[2];  // by lane
  Column owners_;  // for the lane of an end that lies apart: that of its search
};

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
