// SA and ISA in the sync layout with the direct structure: a chain of nested synchronizing sets.
// docs/design.md has a worked example.
//
// Level 0 is all positions, level 1 is the synchronizing ones, and each further level is a sparser
// set among those. The *phrase* of a position in a level is the text from just after the level's
// previous position up to this one.
//
// SA goes up the levels. Move each suffix forward to the next position of the level above.
// Neighbouring ranks that move equally far, and are still neighbours afterwards, form a piece. Its
// shift leads to their new ranks, and its value is the distance. Only the top level's suffix array
// is stored.
//
// ISA goes down the levels. Each phrase has a *table*. For each position of the level below that
// lies in the phrase, the table holds that position's rank less the rank of the phrase's end. Equal
// tables are stored once, side by side, and make a short *virtual text*. Here a piece is a phrase.
// Its shift leads to its table, and its value is its entry in the table above. The first level's
// tables have an entry for every place, and those entries are the *slots*.
#pragma once

#include <type_traits>

#include "kernels/bits/pieces.hpp"
#include "kernels/sync/sync_kernel.hpp"

namespace sufsync::detail {

inline constexpr u64 max_levels = 4;

/// The most cache lines that one query reads, whatever n is. A periodic query reads up to
/// most_periodic_lines more.
SUFSYNC_INLINE constexpr u64 most_chain_lines(u64 levels) {
  return levels * PieceMap::most_lines + 2;
}
inline constexpr u64 most_periodic_lines = 9;

/// The tables of one of the two queries.
struct Chain {
  PieceMap maps[max_levels];  // in the order that the query takes them
  Packed last;                // the top level's suffix array, or the slots
  /// A piece of the first map that has this value is periodic. Its shift is then the number of a
  /// segment (SA) or of a periodic run (ISA).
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

  /// Whether lanes of 32 bits can answer the chain's queries.
  SUFSYNC_INLINE bool fits_32_bits(const Chain& chain) const {
    bool fits = chain.last.width <= 32 && chain.last.bytes.size >> 29 == 0;
    for (u64 level = 0; level < levels; ++level) fits = fits && chain.maps[level].fits_32_bits();
    return fits;
  }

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
  /// How many queries a batch takes through one level together. The pipeline fills and drains once
  /// for each such tile.
  static constexpr std::size_t tile = L::is_32_bits ? 8192 : 2048;

  static SUFSYNC_INLINE const Chain& chain_of(const ChainView& view) {
    return Inverse ? view.isa : view.sa;
  }

  /// The step that both queries take at each level. ISA's sum is a rank, and wraps around at the
  /// width of the values.
  static SUFSYNC_INLINE void step(const PieceMap& map, const V& shift, const V& value, V& place,
                                  V& sum) {
    place = (place + shift) & V(low_mask(map.shift_width));
    sum = Inverse ? (sum + value) & V(low_mask(map.value_width)) : sum + value;
  }

  static SUFSYNC_INLINE V finish(const Packed& last, const V& entry, const V& sum) {
    return Inverse ? (entry + sum) & V(last.mask()) : (entry & V(last.mask())) - sum;
  }

  template <std::size_t Most>
  static SUFSYNC_INLINE void run(const ChainView& view, V* values, V* asides, std::size_t count) {
    constexpr bool many = Most > 1;
    const Chain& chain = chain_of(view);
    V sums[Most];
    for (std::size_t i = 0; i < count; ++i) sums[i] = V(0);
#ifdef __CUDA_ARCH__
#pragma unroll  // so that the maps stay in constant memory
#endif
    for (u64 level = 0; level < max_levels; ++level) {
      if (level == view.levels) break;
      const PieceMap& map = chain.maps[level];
      const Tile tile{values, sums, level == 0 && view.periodic.is_used() ? asides : nullptr,
                      count};
      const bool is_last = level + 1 == view.levels;
      if constexpr (!L::is_32_bits) {
        if (!many || !map.is_plain() || map.shift_width > 32 || chain.last.bytes.size >> 32 != 0) {
          is_last ? take_level<many, Reads::any, true>(chain, map, tile)
                  : take_level<many, Reads::any, false>(chain, map, tile);
          continue;
        }
      }
      if constexpr (many) {
        if (level == 0 && fetch_at_once(map, tile)) {
          is_last ? take_level<true, Reads::cached, true>(chain, map, tile)
                  : take_level<true, Reads::cached, false>(chain, map, tile);
        } else {
          is_last ? take_level<true, Reads::plain, true>(chain, map, tile)
                  : take_level<true, Reads::plain, false>(chain, map, tile);
        }
      }
    }
  }

 private:
  /// How many vectors lie between a prefetch and its read.
  static constexpr std::size_t distance = (L::is_32_bits ? 64 : 32) / L::size;

  struct Tile {
    V* places;  // The last level leaves the answers here.
    V* sums;
    V* asides;  // null where no piece is periodic
    std::size_t count;
  };

  /// What take_level may assume of a map: nothing, that it is plain, or that it is plain and that
  /// all that the tile reads of it has been fetched.
  enum class Reads { any, plain, cached };

  /// Fetches the whole stretch of the map that a tile reads, if that is short, and returns whether
  /// it did. Regrouped or sorted queries share cache lines, so this takes far fewer prefetches than
  /// the usual five for each query.
  static SUFSYNC_INLINE bool fetch_at_once(const PieceMap& map, const Tile& tile) {
    if (tile.count < 2 * distance) return false;
    const u64 most_pieces = 4 * tile.count * L::size;
    const u64 widest = most_pieces << map.bucket_shift;
    if (lane_of<L>(tile.places[0], 0) - lane_of<L>(tile.places[1], 0) + widest > 2 * widest)
      return false;
    V lows = tile.places[0];
    V highs = ~lows;                                    // the least of the complements
    for (std::size_t i = 1; i + 1 < tile.count; ++i) {  // The last may be padded with zeros.
      lows = L::min(lows, tile.places[i]);
      highs = L::min(highs, ~tile.places[i]);
    }
    u64 low = ~u64{0};
    u64 high = ~u64{0};
    for (std::size_t lane = 0; lane < L::size; ++lane) {
      low = min_of(low, lane_of<L>(lows, lane));
      high = min_of(high, lane_of<L>(highs, lane));
    }
    return map.fetch_between(low, ~high & low_mask(L::is_32_bits ? 32 : 63), most_pieces);
  }

  template <bool Many, Reads Known, bool IsLast>
  static SUFSYNC_INLINE void take_level(const Chain& chain, const PieceMap& shared,
                                        const Tile tile) {
    constexpr bool plain = Known != Reads::any;
    using Lanes = std::conditional_t<plain, ShortLanes<L>, L>;
    using MapLanes = std::conditional_t<Known == Reads::cached, CachedLanes<Lanes>, Lanes>;
    const PieceMap map = shared;  // No store can change these copies, so they stay in registers.
    const Packed last = chain.last;
    const V periodic_value(chain.periodic_value);
    constexpr std::size_t in_flight = Many ? 8 * distance : 1;
    PieceSearch<MapLanes, plain> searches[in_flight];
    const auto locate = [&](std::size_t i)
                            SUFSYNC_LAMBDA { searches[i % in_flight].locate(map, tile.places[i]); };
    const auto narrow = [&](std::size_t i) SUFSYNC_LAMBDA { searches[i % in_flight].narrow(map); };
    const auto pick = [&](std::size_t i) SUFSYNC_LAMBDA {
      auto& search = searches[i % in_flight];
      search.pick(map, search.number(map, tile.places[i]));
    };
    const auto move = [&](std::size_t i) SUFSYNC_LAMBDA {
      V shift;
      V value;
      searches[i % in_flight].read(map, shift, value);
      V place = tile.places[i];
      step(map, shift, value, place, tile.sums[i]);
      if (tile.asides != nullptr) {
        const auto periodic = L::equal(value, periodic_value);
        tile.asides[i] = L::select(periodic, shift + V(1), V(0));
        place = L::select(periodic, V(0), place);
      }
      if constexpr (IsLast) {
        const auto [byte, bit] = last.template fetch<Lanes>(place);
        searches[i % in_flight].at = {byte, bit};
      } else {
        tile.places[i] = place;
      }
    };
    if constexpr (IsLast) {
      run_pipeline<Many>(
          tile.count, distance, locate, narrow, pick, move, [&](std::size_t i) SUFSYNC_LAMBDA {
            tile.places[i] = finish(
                last, last.bytes.template read<MapLanes>(searches[i % in_flight].at), tile.sums[i]);
          });
    } else {
      run_pipeline<Many>(tile.count, distance, locate, narrow, pick, move);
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
