// Range count and range select in constant time (th:range-count-for-small-sum).
//
// Band l has a bit for each value: whether it is at least 2^l (the paper's B). For each threshold
// from 2^l to 2^(l+1) - 1 it has a row with a bit for each of those values (C').
#pragma once

#include "kernels/base/steps.hpp"
#include "kernels/bits/bit_vectors.hpp"

namespace sufsync::detail {

struct RangeCountView {
  struct Band {
    u64 first_member;  // the ones of `members` before it
    u64 columns;
    u64 first_bit;  // in `rows`
  };

  u64 size = 0;
  u64 largest = 0;
  Band bands[position_bits + 1] = {};
  BitVector members, rows;
  Selector member_ones, row_ones;

  /// Returns the bit of `rows` at which a threshold's row starts. The threshold is from 1 to
  /// `largest`.
  SUFSYNC_INLINE u64 row_of(u64 threshold) const {
    const u64 band = floor_log2(threshold);
    return bands[band].first_bit + (threshold - (u64{1} << band)) * bands[band].columns;
  }
};

/// The state of RangeCount and RangeSelect. Both take a threshold from 1 to `largest`, and replace
/// `value` by the answer.
struct RangeState {
  u64 value, threshold;
  bool exists;
  Cursor<OneLane> at, row;
  Selector::Place place;
};

struct RangeCount {
  static constexpr int steps = 3;
  using State = RangeState;

  template <int K>
  static SUFSYNC_INLINE void step(const RangeCountView& view, State& s) {
    const u64 band = floor_log2(s.threshold);
    if constexpr (K == 0) {
      s.at = view.members.fetch<OneLane>(band * view.size + s.value);
      s.row = view.rows.fetch<OneLane>(view.row_of(s.threshold));
    } else if constexpr (K == 1) {
      const u64 column = view.members.rank<OneLane>(s.at) - view.bands[band].first_member;
      s.at = view.rows.fetch<OneLane>(view.row_of(s.threshold) + column);
    } else {
      s.value = view.rows.rank<OneLane>(s.at) - view.rows.rank<OneLane>(s.row);
    }
  }
};

struct RangeSelect {
  static constexpr int steps = 6;
  using State = RangeState;

  template <int K>
  static SUFSYNC_INLINE void step(const RangeCountView& view, State& s) {
    const u64 band = floor_log2(s.threshold);
    if constexpr (K == 0) {
      s.row = view.rows.fetch<OneLane>(view.row_of(s.threshold));
      s.at = view.rows.fetch<OneLane>(view.row_of(s.threshold) + view.bands[band].columns);
    } else if constexpr (K == 1) {
      const u64 first = view.rows.rank<OneLane>(s.row);
      s.exists = s.value < view.rows.rank<OneLane>(s.at) - first;
      s.value = first + (s.exists ? s.value : 0);
      view.row_ones.prefetch_batch<OneLane>(s.value);
    } else if constexpr (K == 2) {
      s.place = view.row_ones.fetch<OneLane>(view.rows, s.value);
    } else if constexpr (K == 3) {
      s.value = view.row_ones.select<OneLane>(view.rows, s.value, s.place) -
                view.row_of(s.threshold) + view.bands[band].first_member;
      view.member_ones.prefetch_batch<OneLane>(s.value);
    } else if constexpr (K == 4) {
      s.place = view.member_ones.fetch<OneLane>(view.members, s.value);
    } else {
      s.value = s.exists ? view.member_ones.select<OneLane>(view.members, s.value, s.place) -
                               band * view.size
                         : ~u64{0};
    }
  }
};

}  // namespace sufsync::detail
