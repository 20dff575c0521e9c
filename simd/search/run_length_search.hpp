// Backward search on a run-length BWT, with a search in each lane.
//
// Both ends of a search's rows mostly lie in one bucket, and share its look-up. The others look
// their end up in a second pass.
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
        own_.rows[0][live] = tasks[next].begin;
        own_.rows[1][live] = tasks[next].end;
        live += u64{tasks[next].left != 0};
      }
      if (live == 0) return;
      for (std::size_t i = 0; i < live; ++i)
        own_.codes[i] = tasks[numbers_[i]].codes[lefts_[i] - 1];
      step<2>(own_, live);
      step_ends_apart(live);
      live = finish(tasks, live);
    }
  }

 private:
  using V = typename L::V;
  using Bucket = RunLengthBucket<L>;
  static constexpr std::size_t most = 256;
  using Column = u64[most + L::size];

  /// For each search: its next code, its two ends, and where they lead.
  struct Steps {
    Column codes, rows[2], stepped[2];
    u8 is_apart[most / L::size + 1];  // a bit for each lane
  };

  static SUFSYNC_INLINE u64 lanes_left(std::size_t count) {
    return low_mask(min_of(count, L::size));
  }

  /// Takes the step from the first `Ends` rows of each search, in the bucket of the first.
  template <std::size_t Ends>
  SUFSYNC_INLINE void step(Steps& steps, std::size_t count) const {
    const RunLengthBwt bwt = bwt_;
    // The spare lanes of the last vector repeat the first search.
    L::write(steps.codes + count, V(steps.codes[0]));
    for (std::size_t end = 0; end < Ends; ++end)
      L::write(steps.rows[end] + count, V(steps.rows[end][0]));
    constexpr std::size_t distance = 16 / L::size, ring = 4 * distance;
    Bucket buckets[ring];
    for (std::size_t i = 0, vectors = ceil_div(count, L::size); i < vectors + 2 * distance; ++i) {
      if (i < vectors)
        buckets[i % ring].find(bwt, L::read(steps.codes + i * L::size),
                               L::read(steps.rows[0] + i * L::size));
      if (i - distance < vectors) buckets[(i - distance) % ring].enter(bwt);
      if (const std::size_t k = i - 2 * distance; k < vectors)
        step_in<Ends>(bwt, buckets[k % ring], steps, k * L::size);
    }
  }

  template <std::size_t Ends>
  static SUFSYNC_INLINE void step_in(const RunLengthBwt& bwt, const Bucket& bucket, Steps& steps,
                                     std::size_t at) {
    if (Ends == 2) {
      const V differ =
          L::shr(L::read(steps.rows[0] + at) ^ L::read(steps.rows[1] + at), bucket.shift);
      steps.is_apart[at / L::size] = static_cast<u8>(~L::bits(L::equal(differ, V(0))));
    }
    const V start = bucket.bit >> 3;
    const u64 usual = L::bits(bucket.has_short_entries()) &
                      L::bits(L::equal((bucket.count - V(1)) >> 5, V(0))) &
                      L::bits(L::less(start + (bucket.count << 2), V(bwt.entries.size + 1)));
    if (usual != low_mask(L::size)) {
      for (std::size_t end = 0; end < Ends; ++end)
        L::write(steps.stepped[end] + at, bucket.step(bwt, L::read(steps.rows[end] + at)));
      return;
    }
    // Each bucket has from 1 to 32 entries of 16 bits, so its lows can be compared at once.
    u64 starts[L::size], passed[Ends][L::size];
    L::write(starts, start);
    for (std::size_t end = 0; end < Ends; ++end)
      L::write(passed[end], bucket.low_of(L::read(steps.rows[end] + at)));
    asm("" : "+m"(starts), "+m"(passed));  // They are cheaper to load than to extract.
    for (std::size_t lane = 0; lane < L::size; ++lane) {
      for (std::size_t end = 0; end < Ends; ++end)
        passed[end][lane] =
            One::leading_shorts_below(bwt.entries.data + starts[lane], passed[end][lane]);
    }
    for (std::size_t end = 0; end < Ends; ++end) {
      const V low = bucket.low_of(L::read(steps.rows[end] + at));
      const V run = L::short_min(L::read(passed[end]), bucket.count);  // counted from 1
      const V own = start + (L::select(L::equal(run, V(0)), run, run - V(1)) << 1);
      const V both = L::load(bwt.entries.data,
                             own + (bucket.count << 1) - V(2));  // before the run, and through it
      const V before = L::select(L::less(run, V(2)), V(0), both & V(0xffff));
      const V inside = low - L::short_min(low, L::load(bwt.entries.data, own) & V(0xffff));
      L::write(steps.stepped[end] + at,
               bucket.base + L::short_min(before + inside, (both >> 16) & V(0xffff)));
    }
  }

  SUFSYNC_INLINE void step_ends_apart(std::size_t live) {
    std::size_t count = 0;
    for (std::size_t at = 0; at < live; at += L::size) {
      static constexpr u64 lane_numbers[] = {0, 1, 2, 3, 4, 5, 6, 7};
      const u64 lanes = own_.is_apart[at / L::size] & lanes_left(live - at);
      L::compress(places_ + count, L::read(lane_numbers) + V(at), lanes);
      L::compress(apart_.codes + count, L::read(own_.codes + at), lanes);
      L::compress(apart_.rows[0] + count, L::read(own_.rows[1] + at), lanes);
      count += count_ones(lanes);
    }
    if (count == 0) return;
    step<1>(apart_, count);
    for (std::size_t i = 0; i < count; ++i) own_.stepped[1][places_[i]] = apart_.stepped[0][i];
  }

  /// Writes back the searches that have ended, moves the others to the front, and counts those.
  SUFSYNC_INLINE std::size_t finish(BackwardTask* tasks, std::size_t live) {
    std::size_t kept = 0;
    for (std::size_t at = 0; at < live; at += L::size) {
      const V begin = L::read(own_.stepped[0] + at), end = L::read(own_.stepped[1] + at);
      const V left = L::read(lefts_ + at) - V(1);
      const u64 holds = L::bits(L::less(begin, end)) & L::bits(L::less(end, V(bwt_.rows + 1)));
      const u64 goes_on = holds & ~L::bits(L::equal(left, V(0))) & lanes_left(live - at);
      for (u64 ended = goes_on ^ lanes_left(live - at); ended != 0; ended &= ended - 1) {
        const auto lane = static_cast<u64>(__builtin_ctzll(ended));
        const u64 taken = holds >> lane & 1, i = at + lane;
        const Column* rows = taken != 0 ? own_.stepped : own_.rows;
        BackwardTask& task = tasks[numbers_[i]];
        task = {task.codes, lefts_[i] - taken, rows[0][i], rows[1][i]};
      }
      L::compress(numbers_ + kept, L::read(numbers_ + at), goes_on);
      L::compress(lefts_ + kept, left, goes_on);
      L::compress(own_.rows[0] + kept, begin, goes_on);
      L::compress(own_.rows[1] + kept, end, goes_on);
      kept += count_ones(goes_on);
    }
    return kept;
  }

  const RunLengthBwt& bwt_;
  Column numbers_, lefts_;  // of the live tasks
  Steps own_, apart_;
  Column places_;  // in own_, of those in apart_
};

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
