// SA and ISA in the sync layout with the direct structure: a chain of nested synchronizing sets.
//
// Level 0 is all positions, level 1 the synchronizing ones, and each further level a sparser set
// among those. A position's phrase reaches back to the one before it in its level.
//
// SA goes up. A piece is a range of a level's ranks whose suffixes lie one distance before
// consecutive suffixes of the next level: its shift leads to those, and its value is the distance.
// Only the top level's suffix array is stored.
//
// ISA goes down. A phrase has a table: the ranks of its positions of the level below, less the rank
// of its own end. Equal tables are stored once, side by side, and make a short virtual text. A
// piece is a phrase: its shift leads to its table, and its value is its entry in the table above.
// The first level's tables have an entry for every place, the slots.
#pragma once

#include "kernels/sync/pieces.hpp"
#include "kernels/sync/sync_kernel.hpp"

namespace sufsync::detail {

inline constexpr u64 max_levels = 4;

/// The most cache lines that one query reads, whatever n is, and what a periodic one reads besides.
SUFSYNC_INLINE constexpr u64 most_chain_lines(u64 levels) {
  return levels * PieceMap::most_lines + 2;
}
inline constexpr u64 most_periodic_lines = 9;

/// The tables of one query.
struct Chain {
  PieceMap maps[max_levels];  // in the order that it takes them
  Packed last;                // the top level's suffix array, or the slots
  /// A piece of the first map that has this value is periodic, and its shift is a segment or a run.
  u64 periodic_value = 0;

  template <class Visitor>
  void visit(Visitor& visitor, u64 levels) {
    for (u64 level = 0; level < levels; ++level) {
      const char name[]{static_cast<char>('1' + level), 0};
      visitor.child(name, maps[level]);
    }
    visitor.child("last", last);
    visitor.number("periodic_value", periodic_value, 0, ~u64{0});
  }
};

struct ChainView {
  u64 tau = 0;
  u64 levels = 1;
  Chain sa, isa;
  PeriodicView periodic;

  template <class Visitor>
  void visit(Visitor& visitor) {
    u64 has_wavelet = 0;
    visitor.number("has_wavelet", has_wavelet, 0, 0);
    visitor.number("tau", tau, 1, max_tau);
    visitor.number("levels", levels, 1, max_levels);
    visitor.child("sa", sa, levels);
    visitor.child("isa", isa, levels);
    visitor.child("periodic", periodic);
  }
};

template <class L, bool Inverse>
struct ChainQuery {
  using V = typename L::V;
  struct State {
    V query, aside;
    V place;
    V answer;  // until the end, the sum of the pieces' values
    PieceSearch<L> search;
  };

  static SUFSYNC_INLINE const Chain& chain_of(const ChainView& view) {
    return Inverse ? view.isa : view.sa;
  }

  /// The one step of both queries. ISA's sum is a rank, and its values wrap around.
  static SUFSYNC_INLINE void step(const PieceMap& map, const V& shift, const V& value, V& place,
                                  V& sum) {
    place = (place + shift) & V(low_mask(map.shift_width));
    sum = Inverse ? (sum + value) & V(low_mask(map.value_width)) : sum + value;
  }

  static SUFSYNC_INLINE V finish(const Packed& last, const V& entry, const V& sum) {
    return Inverse ? (entry + sum) & V(last.mask()) : (entry & V(last.mask())) - sum;
  }

  static SUFSYNC_INLINE void run(const ChainView& view, State* states, std::size_t count) {
    const Chain& chain = chain_of(view);
    for (std::size_t i = 0; i < count; ++i) {
      State& s = states[i];
      s.place = s.query;
      s.answer = s.aside = V(0);
      s.search.locate(chain.maps[0], s.place);
    }
#ifdef __CUDA_ARCH__
#pragma unroll  // so that the maps stay in constant memory
#endif
    for (u64 level = 0; level < max_levels; ++level) {
      if (level == view.levels) break;
      const bool may_be_periodic = level == 0 && view.periodic.segments.bytes.size != 0;
      take_level(chain, level, level + 1 == view.levels, may_be_periodic, states, count);
    }
    const Packed last = chain.last;
    for (std::size_t i = 0; i < count; ++i)
      states[i].answer = finish(last, last.bytes.read<L>(states[i].search.at), states[i].answer);
  }

 private:
  static SUFSYNC_INLINE void take_level(const Chain& chain, u64 level, bool is_last,
                                        bool may_be_periodic, State* states, std::size_t count) {
    const PieceMap& map = chain.maps[level];
    for (std::size_t i = 0; i < count; ++i) states[i].search.narrow(map);
    for (std::size_t i = 0; i < count; ++i)
      states[i].search.pick(map, states[i].search.number(map, states[i].place));
    for (std::size_t i = 0; i < count; ++i) {
      State& s = states[i];
      V shift;
      V value;
      s.search.read(map, shift, value);
      step(map, shift, value, s.place, s.answer);
      if (may_be_periodic) {
        const auto periodic = L::equal(value, V(chain.periodic_value));
        s.aside = L::select(periodic, shift + V(1), V(0));
        s.place = L::select(periodic, V(0), s.place);
      }
      if (is_last) {
        s.search.at = chain.last.fetch<L>(s.place, chain.last.width / 8 + 2);
      } else {
        s.search.locate(chain.maps[(level + 1) % max_levels], s.place);
      }
    }
  }
};

template <class L>
struct ChainSa : ChainQuery<L, false> {
  template <class One>
  using Periodic = PeriodicSa<One>;
};

template <class L>
struct ChainIsa : ChainQuery<L, true> {
  template <class One>
  using Periodic = PeriodicIsa<One>;
};

}  // namespace sufsync::detail
