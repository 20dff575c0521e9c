// SA and ISA of periodic positions, by range count and range select over the runs
// (th:range-count-for-small-sum).
//
// A run repeats a short string, its root, and has no synchronizing position to lean on. But how two
// suffixes in runs of one root compare follows from three things: where in the root they start, how
// far their runs go on, and the order of what comes after the runs.
//
// - A family is the runs of one root that end in one direction: in a smaller symbol than the period
//   asks for (they fall), or in a larger one (they rise). They are sorted by what follows them.
// - A run's anchor lies 3 * tau - period before the end of its last whole root. Its periodic
//   positions are anchor - v, for each v up to its length. The phase is v modulo the period.
// - The suffixes of one family and one v are neighbours in the suffix array, in their runs' order.
//   They form a row, with a bit for each run: whether it is that long. For the runs a^5, a^2, a^4:
//
//       v = 0   1 1 1      The ones, read row by row, are consecutive ranks. So SA is a select,
//       v = 1   1 1 1      which gives a row and a column, and ISA is a rank at a row and a
//       v = 2   1 0 1      column. In a family that rises, the rows come in the opposite order.
//       v = 3   1 0 1
//       v = 4   1 0 0
//
// - One long run among many short ones would leave the rows mostly zeros. So band l has the 2^l
//   rows of a phase from the 2^l-th on, and columns only for the runs that reach it. The bits then
//   number under twice the positions. A segment is the rows of one family, band and phase.
#pragma once

#include "kernels/bits/bit_vectors.hpp"

namespace sufsync::detail {

struct PeriodicView {
  /// The fields of an entry of `segments`. Sums of them are taken modulo 2^width.
  enum SegmentField : u64 {
    first_bit,
    column_count,
    first_member,
    ones_minus_rank,  // turns a rank into the number of its one
    first_offset,     // -v of the first row
    row_step,         // what each further row adds to that
    reversed_rows,    // the number of rows if v shrinks from row to row, else 0
    segment_fields
  };
  /// The fields of an entry of `runs`.
  enum PeriodicRunField : u64 {
    anchor,
    period,
    first_segment,  // its family's; band l and phase f add l * period + f
    first_column,
    run_fields
  };
  static_assert(segment_fields * max_field_width / 8 + 9 <= part_slack);

  Packed segments;
  BitVector bits;  // the paper's C'
  Selector ones;   // SA only
  Packed members;  // SA only. For each family and band, the anchors of its runs: select in B
  Packed runs;     // ISA only
  Packed columns;  // ISA only. For each run and band, its column: rank in B

  SUFSYNC_INLINE bool is_used() const { return segments.bytes.size != 0; }

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.child("segments", segments);
    visitor.child("bits", bits);
    visitor.child("ones", ones);
    visitor.child("members", members);
    visitor.child("runs", runs);
    visitor.child("columns", columns);
  }
};

/// SA of a periodic rank. It takes the rank in `value` and its segment in `entry`, and leaves the
/// position in `value`.
template <class L>
struct PeriodicSa {
  static constexpr int steps = 5;
  struct State {
    u64 value, entry;
    Selector::Place place;
    Cursor<L> member;
  };

  template <int K>
  static SUFSYNC_INLINE void step(const PeriodicView& view, State& s) {
    using P = PeriodicView;
    const Packed& segments = view.segments;
    const u64 fields = s.entry * P::segment_fields;
    if constexpr (K == 0) {  // Fetch the segment.
      segments.fetch<L>(fields, P::segment_fields * segments.width / 8 + 8);
    } else if constexpr (K == 1) {  // Which one of `bits` is this rank?
      s.value = (s.value + segments.get<L>(fields + P::ones_minus_rank)) & segments.mask();
      view.ones.prefetch_batch<L>(s.value);
    } else if constexpr (K == 2) {  // Fetch the words that hold it.
      s.place = view.ones.fetch<L>(view.bits, s.value);
    } else if constexpr (K == 3) {  // Its row gives -v, and its column a run.
      const u64 bit =
          view.ones.select<L>(view.bits, s.value, s.place) - segments.get<L>(fields + P::first_bit);
      const u64 columns = segments.get<L>(fields + P::column_count);
      const u64 row = bit / (columns == 0 ? 1 : columns);
      s.member =
          view.members.fetch<L>(segments.get<L>(fields + P::first_member) + bit - row * columns);
      s.value =
          segments.get<L>(fields + P::first_offset) + row * segments.get<L>(fields + P::row_step);
    } else {  // Add that run's anchor.
      s.value = (s.value + view.members.read<L>(s.member)) & segments.mask();
    }
  }
};

/// ISA of a periodic position. It takes the position in `value` and its run in `entry`, and leaves
/// the rank in `value`.
template <class L>
struct PeriodicIsa {
  static constexpr int steps = 4;
  struct State {
    u64 value, entry;
    Cursor<L> at;
  };

  template <int K>
  static SUFSYNC_INLINE void step(const PeriodicView& view, State& s) {
    using P = PeriodicView;
    const Packed& segments = view.segments;
    if constexpr (K == 0) {  // Fetch the run.
      s.entry *= P::run_fields;
      view.runs.fetch<L>(s.entry, P::run_fields * view.runs.width / 8 + 8);
    } else if constexpr (K == 1) {  // The distance to its anchor is v: a segment, and a row in it.
      const u64 distance = view.runs.get<L>(s.entry + P::anchor) - s.value;
      const u64 period = view.runs.get<L>(s.entry + P::period);
      const u64 copies = distance / (period == 0 ? 1 : period);
      const u64 band = floor_log2(copies + 1);
      const u64 segment = view.runs.get<L>(s.entry + P::first_segment) + band * period +
                          (distance - copies * period);
      s.at = view.columns.fetch<L>(view.runs.get<L>(s.entry + P::first_column) + band);
      s.value = copies + 1 - (u64{1} << band);
      s.entry = segment * P::segment_fields;
      segments.fetch<L>(s.entry, P::segment_fields * segments.width / 8 + 8);
    } else if constexpr (K == 2) {  // Fetch the bit in that row and the run's column.
      const u64 reversed = segments.get<L>(s.entry + P::reversed_rows);
      const u64 row = reversed == 0 ? s.value : reversed - 1 - s.value;
      s.at = view.bits.fetch<L>(segments.get<L>(s.entry + P::first_bit) +
                                row * segments.get<L>(s.entry + P::column_count) +
                                view.columns.read<L>(s.at));
    } else {  // Count the ones before it.
      s.value = (view.bits.rank<L>(s.at) - segments.get<L>(s.entry + P::ones_minus_rank)) &
                segments.mask();
    }
  }
};

}  // namespace sufsync::detail
