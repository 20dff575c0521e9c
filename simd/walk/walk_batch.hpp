// One round of a batch in the walk layout: every live query takes one step, and those that are done
// drop out. The host runs the rounds.
#pragma once

#include "kernels/base/prefetch_loop.hpp"
#include "simd/interface/routines.hpp"
#include "simd/lanes/lanes.hpp"

namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET {

/// A step of LF does little work for each miss, so its loops prefetch further ahead than most.
inline constexpr u64 lf_lookahead = 128;

/// An array for a tile, with room to write a whole vector past its last value.
template <class L>
using Tile = u64[walk_tile + L::size];

template <class L>
using Descents = typename Walk<L>::Descent[walk_tile / L::size];

/// Values that lanes append to.
template <class L>
struct Queue {
  u64* values;
  std::size_t size = 0;

  SUFSYNC_INLINE void add(const typename L::V& x, u64 lanes) {
    L::compress(values + size, x, lanes);
    size += L::size == 1 ? lanes : count_ones(lanes);
  }
};

/// Calls step(i, mask of the lanes in use) for each vector of `count` values. Code that appends to
/// a queue belongs in such a loop, apart from the reads, since a store whose address is known late
/// holds up the loads after it.
template <class L, class Step>
SUFSYNC_INLINE void for_vectors(std::size_t count, Step step) {
  std::size_t i = 0;
  for (; i + L::size <= count; i += L::size) step(i, low_mask(L::size));
  if (i < count) step(i, low_mask(count - i));
}

/// The queries that are still inside a tree, each as a place in a node and a tag. Most queries
/// reach a leaf straight from the root. The rest wait here, so that each further step has full
/// vectors.
template <class L>
class InNodes {
 public:
  using V = typename L::V;

  SUFSYNC_INLINE void add(const V& tags, const V& places, u64 lanes) {
    L::compress(tags_ + size_, tags, lanes);
    L::compress(places_ + size_, places, lanes);
    size_ += L::size == 1 ? lanes : count_ones(lanes);
  }

  /// Repeats two steps until no place is left. First, step(tags, places) gives a Descent for each
  /// vector. Then settle(tags, descents, lanes in use) adds again those that have not reached a
  /// leaf.
  template <class Step, class Settle>
  SUFSYNC_INLINE void drain(const WalkView& view, Step step, Settle settle) {
    Descents<L> descents;
    for (u64 depth = 0; depth < view.depth && size_ != 0; ++depth) {
      const std::size_t count = size_;
      L::write(places_ + count, V(0));
      L::write(tags_ + count, V(0));
      size_ = 0;
      for_prefetched<L::size, lf_lookahead>(
          0, count,
          [&](std::size_t i) SUFSYNC_LAMBDA { Walk<L>::prefetch_node(view, L::read(places_ + i)); },
          [&](std::size_t i) SUFSYNC_LAMBDA {
            descents[i / L::size] = step(L::read(tags_ + i), L::read(places_ + i));
          });
      for_vectors<L>(count, [&](std::size_t i, u64 lanes) SUFSYNC_LAMBDA {
        settle(L::read(tags_ + i), descents[i / L::size], lanes);
      });
    }
  }

  /// Both arrays have room for a tile and one vector more. They are not members, since every store
  /// to a member array would make the compiler read the size again.
  SUFSYNC_INLINE InNodes(u64* tags, u64* places) : tags_(tags), places_(places) {}

 private:
  u64 *tags_, *places_;
  std::size_t size_ = 0;
};

/// Takes one step of LF with each live query, subtracts `spent` from its word, and writes it to
/// `out`. Returns how many it wrote. With ToMarks, a query whose row may be marked takes no step,
/// and goes to `marked` instead.
template <class L, bool ToMarks>
SUFSYNC_INLINE std::size_t step_back(const WalkView& view, u64 row_bits, u64 spent, const u64* live,
                                     std::size_t count, u64* out, Queue<L>& marked) {
  using V = typename L::V;
  const V row_mask(low_mask(row_bits));
  Tile<L> tag_room;
  Tile<L> place_room;
  InNodes<L> in_nodes(tag_room, place_room);
  Queue<L> done{out};
  // A tag is a query without its row.
  const auto settle = [&](const V& tags, const V& places, u64 lanes) SUFSYNC_LAMBDA {
    const u64 rows = L::bits(Walk<L>::is_row(places)) & lanes;
    done.add(tags | (places & row_mask), rows);
    in_nodes.add(tags, places, lanes ^ rows);
  };
  Descents<L> descents;
  V lines[walk_tile / L::size];
  u8 stopped[walk_tile / L::size];
  for_prefetched<L::size, lf_lookahead>(
      0, count,
      [&](std::size_t i) SUFSYNC_LAMBDA {
        const V row = L::read(live + i) & row_mask;
        lines[i / L::size] = Walk<L>::line_of(view, row);
        Walk<L>::prefetch_root(view, lines[i / L::size], row);
      },
      [&](std::size_t i) SUFSYNC_LAMBDA {
        const V row = L::read(live + i) & row_mask;
        const HalfUnit<L> root = Walk<L>::root_at(view, lines[i / L::size], row);
        if constexpr (ToMarks)
          stopped[i / L::size] = static_cast<u8>(L::bits(Walk<L>::may_be_marked(root)));
        descents[i / L::size] = Walk<L>::leave_root(view, root, row);
      });
  for_vectors<L>(count, [&](std::size_t i, u64 lanes) SUFSYNC_LAMBDA {
    const V queries = L::read(live + i);
    const V place = Walk<L>::arrive(view, descents[i / L::size], view.roots);
    if constexpr (ToMarks) {
      const u64 own = stopped[i / L::size] & lanes;
      marked.add(queries, own);
      lanes ^= own;
    }
    settle((queries & ~row_mask) - V(spent), place, lanes);
  });
  const auto leave = [&](const V& /*tags*/, const V& from)
                         SUFSYNC_LAMBDA { return Walk<L>::leave_node(view, from); };
  in_nodes.drain(view, leave, [&](const V& tags, const auto& descent, u64 lanes) SUFSYNC_LAMBDA {
    settle(tags, Walk<L>::arrive(view, descent, view.nodes), lanes);
  });
  return done.size;
}

/// For a compact view: answers the queries whose rows are marked, and adds the rest to `unmarked`.
template <class L>
SUFSYNC_INLINE void sift_marked(const WalkView& view, WalkRound round, const u64* live,
                                std::size_t count, Queue<L>& unmarked) {
  using V = typename L::V;
  const auto row = [&](std::size_t i)
                       SUFSYNC_LAMBDA { return L::read(live + i) & V(low_mask(round.row_bits)); };
  V firsts[walk_tile / L::size];
  V ends[walk_tile / L::size];
  for_prefetched<L::size>(
      0, count, [&](std::size_t i) SUFSYNC_LAMBDA { view.marks.prefetch<L>(row(i)); },
      [&](std::size_t i)
          SUFSYNC_LAMBDA { view.marks.narrow<L>(row(i), firsts[i / L::size], ends[i / L::size]); });
  Tile<L> query_room;
  Tile<L> rank_room;
  Queue<L> marked{query_room};
  Queue<L> ranks{rank_room};
  for_vectors<L>(count, [&](std::size_t i, u64 lanes) SUFSYNC_LAMBDA {
    const V found = view.marks.find<L>(row(i), firsts[i / L::size], ends[i / L::size]);
    const u64 hits = L::bits(L::equal(found & V(1), V(1))) & lanes;
    marked.add(L::read(live + i), hits);
    ranks.add(found >> 1, hits);
    unmarked.add(L::read(live + i), lanes ^ hits);
  });
  for (std::size_t i = 0; i < marked.size; ++i) view.positions.fetch<One>(rank_room[i]);
  for (std::size_t i = 0; i < marked.size; ++i)
    round.answers[query_room[i] >> round.id_shift] =
        Walk<One>::position(view, view.positions.seek<One>(rank_room[i]), round.number);
}

template <class L>
[[gnu::noinline]] std::size_t compact_sa_round(const WalkView& shared, WalkRound round,
                                               const u64* live, std::size_t count, u64* out) {
  WalkView view = shared;
  fix_form(view, true);
  Tile<L> hinted_room;
  Tile<L> unmarked_room;
  Queue<L> hinted{hinted_room};
  Queue<L> unmarked{unmarked_room};
  const std::size_t left = step_back<L, true>(view, round.row_bits, 0, live, count, out, hinted);
  L::write(hinted_room + hinted.size, typename L::V(0));
  sift_marked<L>(view, round, hinted_room, hinted.size, unmarked);
  L::write(unmarked_room + unmarked.size, typename L::V(0));
  return left + step_back<L, false>(view, round.row_bits, 0, unmarked_room, unmarked.size,
                                    out + left, hinted);
}

template <class L>
std::size_t walk_sa_round(const WalkView& shared, WalkRound round, const u64* live,
                          std::size_t count, u64* out) {
  using V = typename L::V;
  if (shared.is_compact != 0) return compact_sa_round<L>(shared, round, live, count, out);
  WalkView view = shared;
  fix_form(view, false);
  Tile<L> room;
  Queue<L> marked{room};
  std::size_t left = 0;
  const bool is_last = Walk<L>::must_be_marked(view, round.number);
  if (!is_last) {
    left = step_back<L, true>(view, round.row_bits, 0, live, count, out, marked);
    L::write(marked.values + marked.size, V(0));
    live = marked.values;
    count = marked.size;
  }

  const V row_mask(low_mask(round.row_bits));

  Cursor<L> samples[walk_tile / L::size];
  for_prefetched<L::size>(
      0, count,
      [&](std::size_t i) SUFSYNC_LAMBDA {
        if (is_last) Walk<L>::prefetch_root(view, L::read(live + i) & row_mask);
      },
      [&](std::size_t i) SUFSYNC_LAMBDA {
        const V queries = L::read(live + i);
        samples[i / L::size] =
            view.positions.fetch<L>(Walk<L>::mark_rank(view, queries & row_mask));
      });
  Tile<L> positions;
  for (std::size_t i = 0; i < count; i += L::size) {
    L::write(positions + i, Walk<L>::position(view, samples[i / L::size], round.number));
  }
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count; ++i) round.answers[live[i] >> round.id_shift] = positions[i];
  return left;
}

template <class L>
void walk_isa_start(const WalkView& shared, u64 step_bits, const u64* positions, u64* starts,
                    std::size_t count) {
  using V = typename L::V;
  const WalkView view = shared;
  constexpr std::size_t ring = 2 * lookahead / L::size;
  Cursor<L> samples[ring];
  V steps[ring];
  for_prefetched<L::size>(
      0, count,
      [&](std::size_t i) SUFSYNC_LAMBDA {
        const std::size_t own = i / L::size % ring;
        samples[own] = view.rows.fetch<L>(
            Walk<L>::next_sample(view, read_some<L>(positions + i, count - i), steps[own]));
      },
      [&](std::size_t i) SUFSYNC_LAMBDA {
        const std::size_t own = i / L::size % ring;
        const V row = L::min(view.rows.read<L>(samples[own]), V(view.last));
        write_some<L>(starts + i, L::shl(row, V(step_bits)) | steps[own], count - i);
      });
}

/// Round 0 takes no step, since some queries have none to take.
template <class L, bool Compact = false>
std::size_t walk_isa_round(const WalkView& shared, WalkRound round, const u64* live,
                           std::size_t count, u64* out) {
  using V = typename L::V;
  if (!Compact && shared.is_compact != 0)
    return walk_isa_round<L, true>(shared, round, live, count, out);
  WalkView view = shared;
  fix_form(view, Compact);
  Tile<L> room;
  Queue<L> arrived{room};
  if (round.number != 0) {
    count = step_back<L, false>(view, round.row_bits, u64{1} << round.row_bits, live, count, out,
                                arrived);
    live = out;
  }

  const V steps_mask(low_mask(round.id_shift) - low_mask(round.row_bits));
  Queue<L> left{out};
  for_vectors<L>(count, [&](std::size_t i, u64 lanes) SUFSYNC_LAMBDA {
    const V queries = L::read(live + i);
    const u64 done = L::bits(L::equal(queries & steps_mask, V(0))) & lanes;
    arrived.add(queries, done);
    left.add(queries, lanes ^ done);
  });
#pragma GCC unroll 4
  for (std::size_t i = 0; i < arrived.size; ++i)
    round.answers[room[i] >> round.id_shift] = room[i] & low_mask(round.row_bits);
  return left.size;
}

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
