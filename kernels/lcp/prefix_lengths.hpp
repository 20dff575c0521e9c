// The LCP array, stored in the order of the text. Let length(j) be LCP[ISA[j]], so that LCP[i] is
// length(SA[i]).
//
// What is stored is where each common prefix ends, j + length(j), which never decreases as j grows.
// On repetitive text it is constant over long ranges, and is stored as a map of pieces.
//
// On any other text it takes two bits a symbol (Sadakane). The *rise* of a block of 64 positions is
// the distance from its first end to the next block's. The block takes 64 bits plus its rise, so it
// starts at bit 64 * block + its first end. Those bits hold an Elias-Fano code, whose unary part is
// short however large the rise is:
//
//   | for each position: the rise of (end - first end) >> low_bits in zeros, then a one | 64 lows |
#pragma once

#include "kernels/base/steps.hpp"
#include "kernels/bits/pieces.hpp"

namespace sufsync::detail {

struct LcpView {
  static constexpr u64 block = 64;
  static constexpr u64 chunk_bits = 48, chunks = 4;  // The unary part fits in these.

  u64 has_pieces = 0;
  PieceMap pieces;  // Their values are the ends.
  Packed firsts;    // the first end of each block, and then n
  Bytes blocks;

  /// Returns how many low bits each position stores. With this many, the unary part has under 128
  /// zeros, and the block fits its room.
  static SUFSYNC_INLINE u64 low_bits(u64 rise) { return floor_log2(rise >> 6); }

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.number("has_pieces", has_pieces, 0, 1);
    if (has_pieces != 0) return visitor.child("pieces", pieces);
    visitor.child("firsts", firsts);
    visitor.part("blocks", blocks);
  }
};

/// Replaces each position j by length(j). Without `Many`, the count must be 1.
template <class L, bool Many, class T>
SUFSYNC_INLINE void read_lengths(const LcpView& view, T* values, std::size_t count) {
  constexpr std::size_t distance = 16;
  constexpr std::size_t in_flight = Many ? 4 * distance : 1;
  if (view.has_pieces != 0) {
    const PieceMap& map = view.pieces;
    PieceSearch<L> searches[in_flight];
    run_pipeline<Many>(
        count, distance,
        [&](std::size_t i) SUFSYNC_LAMBDA { searches[i % in_flight].locate(map, values[i]); },
        [&](std::size_t i) SUFSYNC_LAMBDA { searches[i % in_flight].narrow(map); },
        [&](std::size_t i) SUFSYNC_LAMBDA {
          searches[i % in_flight].pick(map, searches[i % in_flight].number(map, values[i]));
        },
        [&](std::size_t i) SUFSYNC_LAMBDA {
          values[i] = static_cast<T>(
              (map.records.read<L>(searches[i % in_flight].at) & low_mask(map.value_width)) -
              values[i]);
        });
    return;
  }
  struct State {
    Cursor<L> at, low;
    u64 first, low_bits;
  } states[in_flight];
  const auto find_block = [&](std::size_t i) SUFSYNC_LAMBDA {
    states[i % in_flight].at = view.firsts.fetch<L>(values[i] / LcpView::block);
  };
  const auto enter_block = [&](std::size_t i) SUFSYNC_LAMBDA {
    State& state = states[i % in_flight];
    u64 next = 0;
    view.firsts.bytes.read_two<L>(state.at, view.firsts.width, view.firsts.width, state.first,
                                  next);
    const u64 place = values[i] % LcpView::block;
    const u64 start = values[i] - place + state.first;
    state.low_bits = LcpView::low_bits(next - state.first);
    state.at = view.blocks.seek<L>(start);
    state.low = view.blocks.seek<L>(
        start + LcpView::block + ((next - state.first) >> state.low_bits) + place * state.low_bits);
    view.blocks.prefetch<L>(state.at, 1);
    view.blocks.prefetch<L>(state.low, 1);
  };
  run_pipeline<Many>(count, distance, find_block, enter_block, [&](std::size_t i) SUFSYNC_LAMBDA {
    const State& state = states[i % in_flight];
    const u64 place = values[i] % LcpView::block;
    const auto chunk = [&](u64 number) SUFSYNC_LAMBDA {
      return view.blocks.read<L>(
                 {state.at.byte + number * LcpView::chunk_bits / 8, state.at.shift}) &
             low_mask(LcpView::chunk_bits);
    };
    u64 passed = 0, ones_passed = 0;
    for (u64 number = 0, ones = 0; number + 1 < LcpView::chunks; ++number) {
      const u64 own = count_ones(chunk(number));
      const u64 is_before = (ones += own) <= place ? 1 : 0;
      passed += is_before;
      ones_passed += own * is_before;
    }
    const u64 high =
        passed * LcpView::chunk_bits + select_one(chunk(passed), place - ones_passed) - place;
    const u64 low = view.blocks.read<L>(state.low) & low_mask(state.low_bits);
    values[i] = static_cast<T>(state.first + (high << state.low_bits | low) - values[i]);
  });
}

/// A tag by which kernels/thrust/answer.hpp picks the overload below.
template <class L>
struct PrefixLength {};

template <template <class> class Kernel, class L, std::size_t Most>
SUFSYNC_INLINE void answer_together(const LcpView& view, u64* values, std::size_t count) {
  read_lengths<L, (Most > 1)>(view, values, count);
}

}  // namespace sufsync::detail
