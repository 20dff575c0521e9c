// SA and ISA in the walk layout: the BWT, with a sample at every stride-th position of the text.
//
// LF takes the rank of the suffix at j to that of the suffix at j - 1. A row is *marked* if its
// position is sampled. SA steps by LF until it reaches a marked row. ISA starts at the next sample,
// and steps back by LF.
//
// Each block of 2^16 rows has its own 4-ary Huffman tree. A node has an entry for each digit, and a
// step down gives `entry + rank of the digit`. The top bits of that sum say what it is: a place in
// a child node or, at a leaf, LF itself. Codes that are wider than a byte are taken a byte at a
// time, lowest first, as in a wavelet matrix. Each byte has its own *tier* of trees, and a leaf of
// one tier gives a row of the next.
#pragma once

#include "kernels/bits/bit_vectors.hpp"
#include "kernels/bits/digits.hpp"

namespace sufsync::detail {

inline constexpr u64 max_stride = 1024;

struct WalkView {
  /// The flag of a place in `nodes`. Below it come the node's offset in bytes, and then the
  /// position in the node in 16 bits.
  static constexpr u64 in_node = u64{1} << 63;
  /// The flag of a row in a later tier. Below it comes the row, plus 2^16 times the number of
  /// blocks in the tiers between that one and the first.
  static constexpr u64 in_tier = u64{1} << 62;
  static constexpr u64 entries_bytes = 32;
  static constexpr u64 line_bytes = 64;
  static constexpr u64 unit_at = 8, later_marks_at = unit_at + unit_bytes;
  static constexpr u64 mark_count_at = later_marks_at + 8;
  static_assert(mark_count_at + 8 == line_bytes && line_bytes <= part_slack);

  u64 stride = 1;
  u64 last = 0;   // n - 1, which is the last sample's position
  u64 tiers = 1;  // bytes in a code
  u64 depth = 0;  // the most nodes on a path below a root of the first tier
  /// The first tier's roots. A cache line for each 128 rows:
  ///
  ///   | marks, 0-63: 8 | a unit: 40 | marks, 64-127: 8 | marks before its middle: 8 |
  ///
  /// With `is_compact` they are plain units, and `marks` has the marks. The four counts of a unit
  /// add up to a known sum, so the last gives way to a hint for each 8 rows: whether one is marked.
  Bytes lines;
  u64 is_compact = 0;
  SparseBitVector marks;
  Bytes roots;  // the entries of those roots
  Bytes nodes;  // every other node: its entries, then its units
  Bytes tops;   // for each block of each later tier, the place where its root starts
  /// The table that searches use. It has an entry for each tier, block and letter: twice the
  /// letter's digits from the root down, lowest first. If the block lacks the letter, the entry is
  /// twice the row that its next occurrence leads to, plus 1. An empty block follows each tier's
  /// last.
  Packed paths;
  u64 letters = 1;
  Packed positions;  // SA only: for each marked row, its position divided by the stride
  Packed rows;       // ISA only: the row of each sample

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.number("stride", stride, 1, max_stride);
    visitor.number("last", last, 0, low_mask(position_bits));
    visitor.number("levels", tiers, 1, 5);  // The file calls the tiers levels.
    visitor.number("depth", depth, 0, 255);
    visitor.part("lines", lines);
    visitor.part("roots", roots);
    visitor.part("nodes", nodes);
    visitor.part("tops", tops);
    visitor.child("paths", paths);
    visitor.number("letters", letters, 1, 256);
    visitor.child("positions", positions);
    visitor.child("rows", rows);
    if (visitor.version() > 1) visitor.number("is_compact", is_compact, 0, 1);
    if (is_compact != 0) visitor.child("marks", marks);
  }
};

/// Tells the compiler whether a local copy of the view is compact, so that it does not test that at
/// every step. It would lose track of a copy that a function returned by value.
SUFSYNC_INLINE void fix_form(WalkView& copy, bool is_compact) {
  copy.is_compact = is_compact ? 1 : 0;
}

template <class L>
struct Walk {
  using V = typename L::V;

  static SUFSYNC_INLINE V line_of(const WalkView& view, const V& row) {
    const V unit = row >> unit_shift;
    return view.lines.clamp<L>(view.is_compact != 0 ? (unit << 5) + (unit << 3) : unit << 6);
  }

  static SUFSYNC_INLINE void prefetch_root(const WalkView& view, const V& line, const V& row) {
    if (view.is_compact == 0) return L::prefetch(view.lines.data, line, 1);
    L::prefetch(view.lines.data, line + ((row >> 2) & V(16)), L::size == 1 ? 24 : 32);
  }
  static SUFSYNC_INLINE void prefetch_root(const WalkView& view, const V& row) {
    prefetch_root(view, line_of(view, row), row);
  }

  static SUFSYNC_INLINE HalfUnit<L> root_at(const WalkView& view, const V& line, const V& row) {
    if (view.is_compact == 0) return HalfUnit<L>::template at<true>(view.lines.data, line, row);
    HalfUnit<L> root = HalfUnit<L>::at(view.lines.data, line, row);
    root.outer = V(0) - (L::shr(root.counts >> 48, (row >> 3) & V(15)) & V(1));
    const V middle = (row | V(unit_digits - 1)) - V(unit_digits / 2 - 1);
    const V fourth = middle - root.counts - (root.counts >> 16) - (root.counts >> 32);
    root.counts = (root.counts & V(low_mask(48))) | (fourth << 48);
    return root;
  }

  static SUFSYNC_INLINE HalfUnit<L> root_of(const WalkView& view, const V& row) {
    return root_at(view, line_of(view, row), row);
  }

  /// Whether the root's row is marked. In a compact view this is only a hint, which may be true for
  /// a row that is not marked.
  static SUFSYNC_INLINE typename L::Mask may_be_marked(const HalfUnit<L>& root) {
    return L::equal(L::shr(root.outer, root.bit) & V(1), V(1));
  }

  /// Counts the marked rows before this one.
  static SUFSYNC_INLINE V mark_rank(const WalkView& view, const V& row) {
    if (view.is_compact != 0) return view.marks.find<L>(row) >> 1;
    const V line = line_of(view, row);
    const V backward = ((row >> 6) & V(1)) - V(1);
    const V marks = L::load(view.lines.data, line + (~backward & V(WalkView::later_marks_at)));
    const V at_middle = L::load(view.lines.data + WalkView::mark_count_at, line);
    return count_from_middle<L>(at_middle, marks, row & V(63), backward);
  }

  /// Whether a walk that has taken this many steps must be in a marked row.
  static SUFSYNC_INLINE bool must_be_marked(const WalkView& view, u64 steps) {
    return steps + 1 >= view.stride;
  }

  /// SA's answer, from the sample of the marked row that a walk has reached.
  static SUFSYNC_INLINE V position(const WalkView& view, const Cursor<L>& sample, u64 steps) {
    return L::mul(view.positions.read<L>(sample), V(view.stride)) + V(steps);
  }

  static SUFSYNC_INLINE typename L::Mask is_row(const V& place) {
    return L::equal(place >> 62, V(0));
  }

  /// Turns a row of a later tier into a place in that tier's root.
  static SUFSYNC_INLINE V enter_tier(const WalkView& view, const V& place) {
    if (view.tiers == 1) return place;
    const auto moves = L::equal(place >> 62, V(1));
    const V block = L::select(moves, (place - V(WalkView::in_tier)) >> block_shift, V(0));
    const V top = L::load(view.tops.data, view.tops.clamp<L>(block << 3));
    return L::select(moves, top + (place & V(block_digits - 1)), place);
  }

  /// A step down whose entry is still to be read. `entry` is its offset in `roots` or `nodes`.
  struct Descent {
    V entry, rank;

    SUFSYNC_INLINE V sum(const Bytes& entries) const { return L::load(entries.data, entry) + rank; }
  };

  static SUFSYNC_INLINE Descent from_root(const WalkView& view, const HalfUnit<L>& root,
                                          const V& row, const V& digit) {
    return {view.roots.clamp<L>((row >> block_shift) << 5) + (digit << 3), root.rank(digit)};
  }

  static SUFSYNC_INLINE V node_of(const WalkView& view, const V& place) {
    return view.nodes.clamp<L>((place << 2) >> (block_shift + 2));
  }

  static SUFSYNC_INLINE V unit_of(const WalkView& view, const V& node, const V& place) {
    const V unit = (place & V(block_digits - 1)) >> unit_shift;
    return view.nodes.clamp<L>(node + V(WalkView::entries_bytes) + (unit << 5) + (unit << 3));
  }

  static SUFSYNC_INLINE void prefetch_node(const WalkView& view, const V& place) {
    const V node = node_of(view, place);
    L::prefetch(view.nodes.data, node, 1);
    L::prefetch(view.nodes.data, unit_of(view, node, place) + ((place >> 2) & V(16)), 32);
  }

  /// Starts a step down from a node. With `OwnDigit` it follows the digit at the place, and
  /// otherwise the one given.
  template <bool OwnDigit>
  static SUFSYNC_INLINE Descent from_node(const WalkView& view, const V& place, V digit = V(0)) {
    const V node = node_of(view, place);
    const auto half = HalfUnit<L>::at(view.nodes.data, unit_of(view, node, place), place);
    if constexpr (OwnDigit) digit = half.digit();
    return {node + (digit << 3), half.rank(digit)};
  }

  // One LF is leave_root and arrive, and then leave_node and arrive until is_row holds. A single
  // query makes those calls in turn (Walker). A batch makes each call for a whole tile
  // (simd/walk/walk_batch.hpp).
  static SUFSYNC_INLINE Descent leave_root(const WalkView& view, const HalfUnit<L>& root,
                                           const V& row) {
    return from_root(view, root, row, root.digit());
  }
  static SUFSYNC_INLINE Descent leave_node(const WalkView& view, const V& place) {
    return from_node<true>(view, place);
  }
  /// Finishes a step down. `entries` is view.roots after leave_root, and view.nodes after
  /// leave_node.
  static SUFSYNC_INLINE V arrive(const WalkView& view, const Descent& descent,
                                 const Bytes& entries) {
    return enter_tier(view, descent.sum(entries));
  }

  /// Takes a row's first step along a letter's path. It leaves in `path` the digits that are still
  /// to be taken.
  static SUFSYNC_INLINE V start_path(const WalkView& view, u64 tier, const V& row, V& path) {
    const auto lacking = L::equal(path & V(1), V(1));
    const V known = path >> 1;
    path = tier == 0 ? path >> 3 : known;
    if (tier != 0) {
      const V earlier(WalkView::in_tier + (tier - 1) * tier_rows(view));
      return L::select(lacking, known, enter_tier(view, row + earlier));
    }
    return L::select(lacking, known,
                     from_root(view, root_of(view, row), row, known & V(3)).sum(view.roots));
  }

  /// Returns the row at which a path through this tier has ended.
  static SUFSYNC_INLINE V row_in_tier(const WalkView& view, u64 tier, const V& place) {
    return L::select(is_row(place), place, place - V(WalkView::in_tier + tier * tier_rows(view)));
  }

  static SUFSYNC_INLINE u64 tier_rows(const WalkView& view) {
    return ((view.last >> block_shift) + 1) << block_shift;
  }

  /// Returns the number of the first sample at or after a position, and sets `steps` to the
  /// distance between the two.
  static SUFSYNC_INLINE V next_sample(const WalkView& view, const V& position, V& steps) {
    const V sample = L::divide(position + V(view.stride - 1), view.stride);
    steps =
        L::min(L::min(L::mul(sample, V(view.stride)), V(view.last)) - position, V(view.stride - 1));
    return sample;
  }
};

/// The state of a single query while it walks.
template <class L>
struct Walker {
  u64 row, steps;

  SUFSYNC_INLINE void step_back(const WalkView& view) {
    using W = Walk<L>;
    row = W::arrive(view, W::leave_root(view, W::root_of(view, row), row), view.roots);
    for (u64 depth = 0; depth < view.depth && !W::is_row(row); ++depth)
      row = W::arrive(view, W::leave_node(view, row), view.nodes);
  }
};

template <class L>
struct WalkSa : Walker<L> {
  SUFSYNC_INLINE void start(const WalkView& /*view*/, u64 rank) {
    this->row = rank;
    this->steps = 0;
  }
  /// Takes one step. Returns false once the walk is over.
  SUFSYNC_INLINE bool advance(const WalkView& view) {
    if (Walk<L>::must_be_marked(view, this->steps) ||
        (Walk<L>::may_be_marked(Walk<L>::root_of(view, this->row)) &&
         (view.is_compact == 0 || (view.marks.find<L>(this->row) & 1) != 0)))
      return false;
    this->step_back(view);
    ++this->steps;
    return true;
  }
  SUFSYNC_INLINE u64 answer(const WalkView& view) const {
    const Cursor<L> sample = view.positions.seek<L>(Walk<L>::mark_rank(view, this->row));
    return Walk<L>::position(view, sample, this->steps);
  }
};

template <class L>
struct WalkIsa : Walker<L> {
  SUFSYNC_INLINE void start(const WalkView& view, u64 position) {
    this->row = view.rows.get<L>(Walk<L>::next_sample(view, position, this->steps));
  }
  SUFSYNC_INLINE bool advance(const WalkView& view) {
    if (this->steps == 0) return false;
    this->step_back(view);
    --this->steps;
    return true;
  }
  SUFSYNC_INLINE u64 answer(const WalkView& /*view*/) const { return this->row; }
};

/// Answers up to Most queries in place, one lane each. Kernel is WalkSa or WalkIsa.
template <template <class> class Kernel, class L, std::size_t Most>
SUFSYNC_INLINE void answer_together(const WalkView& view, u64* values, std::size_t count) {
  Kernel<L> walkers[Most];
  for (std::size_t i = 0; i < count; ++i) walkers[i].start(view, values[i]);
  for (bool moved = true; moved;) {
    moved = false;
    for (std::size_t i = 0; Most > 1 && i < count; ++i)
      Walk<L>::prefetch_root(view, walkers[i].row);
    for (std::size_t i = 0; i < count; ++i) moved |= walkers[i].advance(view);
  }
  for (std::size_t i = 0; i < count; ++i) values[i] = walkers[i].answer(view);
}

}  // namespace sufsync::detail
