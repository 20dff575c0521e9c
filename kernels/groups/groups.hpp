// The sync layout by *groups*. A group is a range of suffixes that agree up to the end of the
// context of their next synchronizing position (lm:reduce-suffix-array-to-prefix-select,
// lm:reduce-inverse-suffix-array-to-prefix-special-rank). The wavelet structure is built on groups.
// So is the direct structure of format version 1, which has a list of positions for each group, and
// whose kernels are in this file.
#pragma once

#include "kernels/bits/bit_vectors.hpp"
#include "kernels/bits/wavelet.hpp"
#include "kernels/sync/sync_kernel.hpp"

namespace sufsync::detail {

/// What the wavelet structure has in place of `phrases` and `slots` (wavelet_queries.hpp). In that
/// structure `lists` is a single list of all synchronizing positions, and a list base is a place in
/// the matrix.
struct WaveletTables {
  u64 symbol_width = 1;
  WaveletView matrix;
  /// For each one of phrase_ends, the rank of its suffix. For a periodic run it is matrix.size plus
  /// the run's number.
  Packed ranks;
  SparseBitVector group_starts;  // for each group: delta times matrix.size, plus its first place
  Packed offsets;                // for each of those: RangeBeg minus that place

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.number("symbol_width", symbol_width, 1, 33);
    visitor.child("", matrix);
    visitor.child("ranks", ranks);
    visitor.child("group_starts", group_starts);
    visitor.child("offsets", offsets);
  }
};

struct GroupView {
  u64 tau = 0;
  u64 has_wavelet = 0;

  BitVector group_ends;  // the last rank of each group, and of each periodic segment
  /// From the low bits up: list base minus first rank, then delta. A periodic segment has its
  /// number, then tau.
  Packed groups;
  u64 list_index_width = 0;
  Packed lists;  // for each edge of the tries, its synchronizing positions in suffix order

  BitVector phrase_ends;  // each synchronizing position, and the last periodic position of each run
  /// One record for each one of phrase_ends, followed by the ranks that did not fit in theirs:
  ///
  ///   | slot base + position | rank width: 6 | spilled: 1 | ranks, or their bit offset |
  ///
  /// A run's record has periodic_width, and its number as the last field.
  Bytes phrases;
  u64 slot_index_width = 0;
  u64 payload_width = 0;
  u64 spill_start = 0;  // the bit that offsets count from
  /// For each leaf of the tries and each delta, from the low bits up: RangeBeg, then edge depth.
  Packed slots;
  u64 rank_width = 0;

  PeriodicView periodic;
  WaveletTables wavelet;

  static constexpr int width_bits = 6;
  static constexpr u64 periodic_width = low_mask(width_bits);
  SUFSYNC_INLINE u64 head_width() const { return slot_index_width + width_bits + 1; }
  SUFSYNC_INLINE u64 record_width() const { return head_width() + payload_width; }

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.number("tau", tau, 1, max_tau);
    visitor.child("group_ends", group_ends);
    visitor.child("groups", groups);
    visitor.number("list_index_width", list_index_width, 0, max_field_width);
    visitor.child("lists", lists);
    visitor.child("phrase_ends", phrase_ends);
    if (visitor.version() == 1) {
      visitor.part("phrases", phrases);
      visitor.number("slot_index_width", slot_index_width, 0, max_field_width - width_bits - 1);
      visitor.number("payload_width", payload_width, 0, max_field_width);
      visitor.number("spill_start", spill_start, 0, ~u64{0});
      visitor.child("slots", slots);
      visitor.number("rank_width", rank_width, 0, max_field_width);
    }
    visitor.child("periodic", periodic);
    visitor.number("has_wavelet", has_wavelet, 0, 1);
    if (has_wavelet != 0) visitor.child("wavelet", wavelet);
  }
};

template <class L>
struct ListSa : Stepwise<ListSa<L>> {
  using V = typename L::V;
  template <class One>
  using Periodic = PeriodicSa<One>;
  static constexpr int steps = 4;
  struct State {
    V query, answer, aside;
    Cursor<L> at;
  };

  static SUFSYNC_INLINE void take_steps(const GroupView& view, State* states, std::size_t count) {
    run_steps<ListSa>(view, states, count);
  }

  /// Returns the query's place in its list, and leaves delta in `answer`.
  template <class AnyState>
  static SUFSYNC_INLINE V read_group(const GroupView& view, AnyState& s) {
    const V group = view.groups.read<L>(s.at);
    const V index_mask(low_mask(view.list_index_width));
    s.answer = L::shr(group, V(view.list_index_width));
    const auto periodic = L::equal(s.answer, V(view.tau));
    s.aside = L::select(periodic, (group & index_mask) + V(1), V(0));
    return L::select(periodic, V(0), (s.query + group) & index_mask);
  }

  template <int K, class AnyState>
  static SUFSYNC_INLINE void step(const GroupView& view, AnyState& s) {
    if constexpr (K == 0) {
      s.at = view.group_ends.fetch<L>(s.query);
    } else if constexpr (K == 1) {
      s.at = view.groups.fetch<L>(view.group_ends.rank<L>(s.at));
    } else if constexpr (K == 2) {
      s.at = view.lists.fetch<L>(read_group(view, s));
    } else {
      s.answer = view.lists.read<L>(s.at) - s.answer;
    }
  }
};

template <class L>
struct ListIsa : Stepwise<ListIsa<L>> {
  using V = typename L::V;
  template <class One>
  using Periodic = PeriodicIsa<One>;
  static constexpr int steps = 5;
  struct State {
    V query, answer, aside, ranks, width;
    Cursor<L> at;
  };

  static SUFSYNC_INLINE void take_steps(const GroupView& view, State* states, std::size_t count) {
    run_steps<ListIsa>(view, states, count);
  }

  template <int K>
  static SUFSYNC_INLINE void step(const GroupView& view, State& s) {
    if constexpr (K == 0) {
      s.at = view.phrase_ends.fetch<L>(s.query);
    } else if constexpr (K == 1) {
      const V record = L::mul(view.phrase_ends.rank<L>(s.at), V(view.record_width()));
      s.at = view.phrases.seek<L>(record);
      s.ranks = record + V(view.head_width());
      view.phrases.prefetch<L>(s.at, view.record_width() / 8 + 8);
    } else if constexpr (K == 2) {
      const V head = view.phrases.read<L>(s.at);
      const V payload =
          view.phrases.read<L>(view.phrases.seek<L>(s.ranks)) & V(low_mask(view.payload_width));
      const V flags = L::shr(head, V(view.slot_index_width));
      s.width = flags & V(GroupView::periodic_width);
      const auto periodic = L::equal(s.width, V(GroupView::periodic_width));
      const auto in_record = L::equal(flags & V(u64{1} << GroupView::width_bits), V(0));
      s.aside = L::select(periodic, payload + V(1), V(0));
      s.ranks = L::select(in_record, s.ranks, payload + V(view.spill_start));
      s.at = view.slots.fetch<L>(
          L::select(periodic, V(0), (head - s.query) & V(low_mask(view.slot_index_width))));
    } else if constexpr (K == 3) {
      const V slot = view.slots.read<L>(s.at);
      s.answer = slot & V(low_mask(view.rank_width));
      s.at = view.phrases.seek<L>(s.ranks + L::mul(L::shr(slot, V(view.rank_width)), s.width));
      view.phrases.prefetch<L>(s.at);
    } else {
      s.answer = s.answer + (view.phrases.read<L>(s.at) & (L::shl(V(1), s.width) - V(1)));
    }
  }
};

}  // namespace sufsync::detail
