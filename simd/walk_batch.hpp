// One round of a batch in the walk layout: every live query takes one step, and those that are done
// drop out. The host runs the rounds, and regroups the queries between them.
#pragma once

#include "simd/lanes.hpp"
#include "simd/routines.hpp"

namespace sufsync::detail::SUFSYNC_ISA {

/// Values that lanes append to. There is room to write a whole vector past the last.
template <class L>
struct Queue {
  u64 values[walk_tile + L::size];
  std::size_t size = 0;

  SUFSYNC_INLINE void add(const typename L::V& x, u64 lanes) {
    L::compress(values + size, x, lanes);
    size += L::size == 1 ? lanes : count_ones(lanes);
  }
};

/// Calls step(i, lanes in use) for each vector of `count` values, and prefetch(i) some way ahead.
template <class L, class Prefetch, class Step>
SUFSYNC_INLINE void for_vectors(std::size_t count, Prefetch prefetch, Step step) {
  constexpr std::size_t ahead = 32;
  for (std::size_t i = 0; i < min_of(count, ahead); i += L::size) prefetch(i);
  for (std::size_t i = 0; i < count; i += L::size) {
    if (i + ahead < count) prefetch(i + ahead);
    step(i, low_mask(min_of(L::size, count - i)));
  }
}

#define SUFSYNC_LAMBDA __attribute__((always_inline))

/// Takes queries from the roots down to their leaves. Most leave at once, and the rest wait here so
/// that each further step has full vectors.
template <class L>
class Descent {
 public:
  using V = typename L::V;

  SUFSYNC_INLINE Descent(u64 row_mask, u64* out) : row_mask_(row_mask), out_(out) {}

  /// A tag is a query without its row.
  SUFSYNC_INLINE void add(const V& tags, const V& places, u64 lanes) {
    const u64 rows = L::bits(Walk<L>::is_row(places)) & lanes;
    L::compress(out_ + done_, tags | (places & V(row_mask_)), rows);
    done_ += L::size == 1 ? rows : count_ones(rows);
    tags_.add(tags, lanes & ~rows);
    places_.add(places, lanes & ~rows);
  }

  /// Returns how many queries went out.
  SUFSYNC_INLINE std::size_t finish(const WalkView& view) {
    for (u64 depth = 0; depth < view.depth && places_.size != 0; ++depth) {
      const std::size_t count = places_.size;
      L::write(places_.values + count, V(0));
      L::write(tags_.values + count, V(0));
      places_.size = tags_.size = 0;
      for_vectors<L>(
          count,
          [&](std::size_t i)
              SUFSYNC_LAMBDA { Walk<L>::prefetch_node(view, L::read(places_.values + i)); },
          [&](std::size_t i, u64 lanes) SUFSYNC_LAMBDA {
            add(L::read(tags_.values + i), Walk<L>::leave_node(view, L::read(places_.values + i)),
                lanes);
          });
    }
    return done_;
  }

 private:
  u64 row_mask_;
  u64* out_;
  std::size_t done_ = 0;
  Queue<L> tags_, places_;
};

/// Runs the root step of each query. `stops` says which lanes are done instead: they go to
/// `stopped`.
template <class L, class Stops>
SUFSYNC_INLINE std::size_t step_back(const WalkView& view, const WalkRound& round, const u64* live,
                                     std::size_t count, u64* out, Queue<L>& stopped, u64 spent,
                                     Stops stops) {
  using V = typename L::V;
  const V row_mask(low_mask(round.row_bits));
  Descent<L> descent(low_mask(round.row_bits), out);
  for_vectors<L>(
      count,
      [&](std::size_t i) SUFSYNC_LAMBDA {
        L::prefetch(view.lines.data, Walk<L>::line_of(view, L::read(live + i) & row_mask), 1);
      },
      [&](std::size_t i, u64 lanes) SUFSYNC_LAMBDA {
        const V queries = L::read(live + i);
        const V row = queries & row_mask;
        const V line = Walk<L>::line_of(view, row);
        const u64 done = stops(line, row) & lanes;
        stopped.add(queries, done);
        descent.add(queries - row - V(spent), Walk<L>::leave_root(view, line, row), lanes & ~done);
      });
  return descent.finish(view);
}

template <class L>
std::size_t walk_sa_round(const WalkView& shared, const WalkRound& round, const u64* live,
                          std::size_t count, u64* out) {
  using V = typename L::V;
  const WalkView view = shared;
  Queue<L> marked;
  std::size_t left = 0;
  if (round.number + 1 < view.stride) {
    left = step_back<L>(view, round, live, count, out, marked, 0,
                        [&](const V& line, const V& row) SUFSYNC_LAMBDA {
                          return L::bits(Walk<L>::is_marked(view, line, row));
                        });
    L::write(marked.values + marked.size, V(0));
    live = marked.values;
    count = marked.size;
  }

  const V row_mask(low_mask(round.row_bits));
  const V id_shift(round.id_shift);
  Cursor<L> samples[walk_tile / L::size];
  for_vectors<L>(
      count,
      [&](std::size_t i) SUFSYNC_LAMBDA {
        L::prefetch(view.lines.data, Walk<L>::line_of(view, L::read(live + i) & row_mask), 1);
      },
      [&](std::size_t i, u64 /*lanes*/) SUFSYNC_LAMBDA {
        const V queries = L::read(live + i);
        samples[i / L::size] =
            view.positions.fetch<L>(Walk<L>::mark_rank(view, queries & row_mask));
        L::prefetch(reinterpret_cast<const u8*>(round.answers), L::shr(queries, id_shift) << 3, 1);
      });
  for (std::size_t i = 0; i < count; i += L::size) {
    u64 positions[L::size];
    L::write(positions, L::mul(view.positions.read<L>(samples[i / L::size]), V(view.stride)) +
                            V(round.number));
    for (std::size_t lane = 0; lane < min_of(L::size, count - i); ++lane) {
      round.answers[live[i + lane] >> round.id_shift] = positions[lane];
    }
  }
  return left;
}

/// Round 0 turns positions into their samples' rows.
template <class L>
std::size_t walk_isa_round(const WalkView& shared, const WalkRound& round, const u64* live,
                           std::size_t count, u64* out) {
  using V = typename L::V;
  const WalkView view = shared;
  const V row_mask(low_mask(round.row_bits));
  if (round.number == 0) {
    Cursor<L> samples[walk_tile / L::size];
    for_vectors<L>(
        count,
        [&](std::size_t i) SUFSYNC_LAMBDA {
          const V queries = L::read(live + i);
          const V position = queries & row_mask;
          V steps;
          samples[i / L::size] = view.rows.fetch<L>(Walk<L>::next_sample(view, position, steps));
          L::write(out + i, queries - position + L::shl(steps, V(round.row_bits)));
        },
        [&](std::size_t i, u64 /*lanes*/) SUFSYNC_LAMBDA {
          L::write(out + i,
                   L::read(out + i) | (view.rows.read<L>(samples[i / L::size]) & row_mask));
        });
  } else {
    Queue<L> none;
    count = step_back<L>(view, round, live, count, out, none, u64{1} << round.row_bits,
                         [](const V&, const V&) SUFSYNC_LAMBDA { return u64{0}; });
  }

  const V steps_mask(low_mask(round.id_shift) - low_mask(round.row_bits));
  Queue<L> arrived;
  std::size_t left = 0;
  for (std::size_t i = 0; i < count; i += L::size) {
    const V queries = L::read(out + i);
    const u64 lanes = low_mask(min_of(L::size, count - i));
    const u64 done = L::bits(L::equal(queries & steps_mask, V(0))) & lanes;
    arrived.add(queries, done);
    L::compress(out + left, queries, lanes & ~done);
    left += count_ones(lanes & ~done);
  }
  for_vectors<One>(
      arrived.size,
      [&](std::size_t i)
          SUFSYNC_LAMBDA { prefetch_line(round.answers + (arrived.values[i] >> round.id_shift)); },
      [&](std::size_t i, u64 /*lanes*/) SUFSYNC_LAMBDA {
        round.answers[arrived.values[i] >> round.id_shift] =
            arrived.values[i] & low_mask(round.row_bits);
      });
  return left;
}

}  // namespace sufsync::detail::SUFSYNC_ISA
