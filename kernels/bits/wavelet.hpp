// Prefix rank, prefix select and prefix special rank (def:prefix-rank-and-select), by a wavelet
// matrix with nodes of four children (Claude, Navarro and Ordonez).
//
// A string is a word whose first symbol is lowest, and tier l holds its bits 2l and 2l + 1. The
// next tier has the strings in stable order of that digit, so those with one prefix are always a
// range, in their first order. A prefix of odd length ends in half a digit: there the strings are
// taken to be ordered by the low bit alone.
#pragma once

#include "kernels/bits/digits.hpp"

namespace sufsync::detail {

struct WaveletView {
  /// The kinds of step are the four digits, then the two low bits.
  static constexpr u64 kinds = 6;
  static constexpr int sample_shift = 8;
  /// A tier's words in `facts`, each `kinds` long.
  enum Fact : u64 {
    first_place = 0,        // where the kind's strings start after the step
    sample_bias = kinds,    // a place plus this, shifted, numbers its sample
    half_bias = 2 * kinds,  // for a low bit: the sum of its two digits' places, less its own
    fact_count = 3 * kinds
  };

  u64 size = 0;  // strings
  u64 bits = 0;  // in each
  Bytes units;
  Bytes entries;  // for each tier, block and digit: the place that its first string goes to
  Bytes facts;
  Packed samples;  // for each tier and kind: where every 256th string is, and then `size`

  SUFSYNC_INLINE u64 tiers() const { return (bits + 1) / 2; }
  SUFSYNC_INLINE u64 tier_units() const { return (size >> unit_shift) + 1; }
  SUFSYNC_INLINE u64 tier_blocks() const { return (size >> block_shift) + 1; }

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.number("size", size, 0, u64{1} << position_bits);
    visitor.number("bits", bits, 0, 64);
    visitor.part("units", units);
    visitor.part("entries", entries);
    visitor.part("facts", facts);
    visitor.child("samples", samples);
  }
};

template <class L>
struct WaveletTier {
  using V = typename L::V;
  using Mask = typename L::Mask;
  using W = WaveletView;

  const WaveletView& view;
  u64 tier;

  /// Given each lane's prefix length in bits, these say which lanes take a step in this tier, and
  /// which take only half of one.
  SUFSYNC_INLINE Mask steps(const V& bits) const { return L::less(V(2 * tier), bits); }
  SUFSYNC_INLINE Mask halves(const V& bits) const { return L::equal(V(2 * tier + 1), bits); }

  template <class Lanes = L>
  SUFSYNC_INLINE typename Lanes::V fact(u64 which, const typename Lanes::V& kind) const {
    using Value = typename Lanes::V;
    return Lanes::load(view.facts.data, view.facts.template clamp<Lanes>(
                                            (kind + Value(tier * W::fact_count + which)) << 3));
  }

  SUFSYNC_INLINE V unit_of(const V& place) const {
    const V unit = (place >> unit_shift) + V(tier * view.tier_units());
    return view.units.template clamp<L>((unit << 5) + (unit << 3));
  }
  SUFSYNC_INLINE void prefetch(const V& place) const {
    L::prefetch(view.units.data, unit_of(place), unit_bytes);
  }
  SUFSYNC_INLINE HalfUnit<L> read(const V& place) const {
    return HalfUnit<L>::at(view.units.data, unit_of(place), place);
  }

  /// Returns the place in the next tier of the first string, from `place` on, that has this digit.
  SUFSYNC_INLINE V moved(const HalfUnit<L>& half, const V& place, const V& digit) const {
    const V block = (place >> block_shift) + V(tier * view.tier_blocks());
    return L::load(view.entries.data, view.entries.template clamp<L>((block << 5) + (digit << 3))) +
           half.rank(digit);
  }

  SUFSYNC_INLINE V moved(const HalfUnit<L>& half, const V& place, const V& digit,
                         const Mask& by_low_bit) const {
    const V whole = moved(half, place, digit);
    if (L::bits(by_low_bit) == 0) return whole;
    const V both = whole + moved(half, place, digit ^ V(2));
    return L::select(by_low_bit, both - fact(W::half_bias, (digit & V(1)) + V(4)), whole);
  }

  /// Returns the kind of step that leads to this place of the next tier.
  SUFSYNC_INLINE V kind_of(const V& place, const Mask& by_low_bit) const {
    V digit(0);
    for (u64 next = 1; next < 4; ++next) {
      digit = L::select(L::less(place, V(fact<OneLane>(W::first_place, next))), digit, V(next));
    }
    return L::select(by_low_bit,
                     L::select(L::less(place, V(fact<OneLane>(W::first_place, 5))), V(4), V(5)),
                     digit);
  }

  /// The inverse of moved(): returns the place of the string that moves to `target`. That place
  /// lies from `low` to `high`, and is likely to be near `guess`.
  SUFSYNC_INLINE V source(const V& target, const V& kind, const Mask& wanted, V low, V high,
                          const V& guess) const {
    const V digit = kind & V(3);
    const Mask by_low_bit = L::less(V(3), kind);
    V found(0);
    V rest(0);
    V at = guess >> 6;
    low = L::select(wanted, low >> 6, at);
    high = L::select(wanted, high >> 6, at);
    // One half unit a turn: the guess, its neighbour, then bisection.
    for (u64 turn = 0; turn < position_bits; ++turn) {
      const HalfUnit<L> half = read(at << 6);
      const V first = moved(half, at << 6, digit, by_low_bit);
      found = half.same(digit) | L::select(by_low_bit, half.same(digit ^ V(2)), V(0));
      rest = target - first;
      const Mask before = L::less(target, first);
      const Mask inside = L::less(rest, L::popcount(found));
      if ((L::bits(wanted) & ~L::bits(inside)) == 0) break;
      low = L::select(before, low, at + V(1));
      high = L::select(before, at - V(1), high);
      at = L::select(inside, at, turn == 0 ? L::select(before, high, low) : (low + high) >> 1);
      at = L::select(wanted, at, V(0));
    }
    return (at << 6) + L::select_one(found, rest);
  }
};

/// The state that descend, ascend and answer_prefixes work on. A kernel's State derives from it.
template <class L>
struct WaveletState {
  typename L::V place, begin, symbols, bits;
  typename L::V kind, low, high;
  Cursor<L> at;
};

/// Takes `place` down through the tiers, by as many bits as `bits` says. With OwnString it follows
/// the digits of the string at that place, and otherwise those of `symbols`. With WithBegin,
/// `begin` goes down the same way.
template <class L, bool OwnString, bool WithBegin, class State>
SUFSYNC_INLINE void descend(const WaveletView& view, State* states, std::size_t count) {
  using V = typename L::V;
  for (u64 number = 0; number < view.tiers(); ++number) {
    const WaveletTier<L> tier{view, number};
    for (std::size_t i = 0; i < count; ++i) {
      const State& s = states[i];
      tier.prefetch(L::select(tier.steps(s.bits), s.place, V(0)));
      if constexpr (WithBegin) tier.prefetch(L::select(tier.steps(s.bits), s.begin, V(0)));
    }
    for (std::size_t i = 0; i < count; ++i) {
      State& s = states[i];
      const auto steps = tier.steps(s.bits);
      if (L::bits(steps) == 0) continue;
      const V place = L::select(steps, s.place, V(0));
      const HalfUnit<L> half = tier.read(place);
      V digit = half.digit();
      if constexpr (!OwnString) digit = L::shr(s.symbols, V(2 * number)) & V(3);
      s.place = L::select(steps, tier.moved(half, place, digit, tier.halves(s.bits)), s.place);
      if constexpr (WithBegin) {
        const V begin = L::select(steps, s.begin, V(0));
        s.begin = L::select(steps, tier.moved(tier.read(begin), begin, digit, tier.halves(s.bits)),
                            s.begin);
      }
    }
  }
}

/// Takes `place`, which is `bits` deep, back up to the number of its string.
template <class L, class State>
SUFSYNC_INLINE void ascend(const WaveletView& view, State* states, std::size_t count) {
  using V = typename L::V;
  using W = WaveletView;
  for (u64 number = view.tiers(); number-- > 0;) {
    const WaveletTier<L> tier{view, number};
    for (std::size_t i = 0; i < count; ++i) {
      State& s = states[i];
      if (L::bits(tier.steps(s.bits)) == 0) continue;
      s.kind = tier.kind_of(s.place, tier.halves(s.bits));
      s.begin = L::select(tier.steps(s.bits), s.place + tier.fact(W::sample_bias, s.kind), V(0));
      s.at = view.samples.fetch<L>(s.begin >> W::sample_shift, 16);
    }
    for (std::size_t i = 0; i < count; ++i) {
      State& s = states[i];
      if (L::bits(tier.steps(s.bits)) == 0) continue;
      s.low = view.samples.read<L>(s.at);
      s.high = view.samples.get<L>((s.begin >> W::sample_shift) + V(1));
      s.begin = s.low +
                (L::mul(s.high - s.low, s.begin & V(low_mask(W::sample_shift))) >> W::sample_shift);
      tier.prefetch(s.begin);
    }
    for (std::size_t i = 0; i < count; ++i) {
      State& s = states[i];
      const auto steps = tier.steps(s.bits);
      if (L::bits(steps) == 0) continue;
      s.place =
          L::select(steps, tier.source(s.place, s.kind, steps, s.low, s.high, s.begin), s.place);
    }
  }
}

enum class PrefixQuery { rank, select, special_rank };

/// Answers prefix queries. Each state's `place` holds the query's number before the call, and the
/// answer after it.
template <class L>
SUFSYNC_INLINE void answer_prefixes(const WaveletView& view, PrefixQuery query,
                                    WaveletState<L>* states, std::size_t count) {
  using V = typename L::V;
  for (std::size_t i = 0; i < count; ++i) {
    states[i].begin = V(0);
    states[i].kind = states[i].place;
    if (query == PrefixQuery::select) states[i].place = V(view.size);
  }
  if (query == PrefixQuery::special_rank) {
    descend<L, true, true>(view, states, count);
  } else {
    descend<L, false, true>(view, states, count);
  }
  for (std::size_t i = 0; i < count; ++i) {
    WaveletState<L>& s = states[i];
    s.place = s.place - s.begin;
    if (query != PrefixQuery::select) continue;
    const auto exists = L::less(s.kind, s.place);
    s.place = L::select(exists, s.begin + s.kind, V(~u64{0}));
    s.bits = L::select(exists, s.bits, V(0));
  }
  if (query == PrefixQuery::select) ascend<L>(view, states, count);
}

}  // namespace sufsync::detail
