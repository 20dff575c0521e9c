// SA as prefix select and ISA as prefix special rank: the sync layout on a wavelet matrix.
//
// The matrix has, for each synchronizing suffix in order, the tau - 1 symbols before it, reversed.
// The suffixes with one context are a range already, so a group is one range of a tier, and its
// record holds where that starts. The State is used as in kernels/groups/groups.hpp.
#pragma once

#include "kernels/groups/groups.hpp"

namespace sufsync::detail {

template <class L>
struct WaveletQuery : WaveletState<L> {
  typename L::V query, answer, aside;
};

template <class L>
struct WaveletSa : Stepwise<WaveletSa<L>> {
  using V = typename L::V;
  template <class One>
  using Periodic = PeriodicSa<One>;
  using State = WaveletQuery<L>;

  static SUFSYNC_INLINE void take_steps(const GroupView& view, State* states, std::size_t count) {
    const WaveletTables& tables = view.wavelet;
    for (std::size_t i = 0; i < count; ++i) ListSa<L>::template step<0>(view, states[i]);
    for (std::size_t i = 0; i < count; ++i) ListSa<L>::template step<1>(view, states[i]);
    for (std::size_t i = 0; i < count; ++i) {
      State& s = states[i];
      s.place = ListSa<L>::read_group(view, s);
      s.bits = L::select(L::equal(s.aside, V(0)), L::mul(s.answer, V(tables.symbol_width)), V(0));
    }
    ascend<L>(tables.matrix, states, count);
    for (std::size_t i = 0; i < count; ++i) states[i].at = view.lists.fetch<L>(states[i].place);
    for (std::size_t i = 0; i < count; ++i) ListSa<L>::template step<3>(view, states[i]);
  }
};

template <class L>
struct WaveletIsa : Stepwise<WaveletIsa<L>> {
  using V = typename L::V;
  template <class One>
  using Periodic = PeriodicIsa<One>;
  using State = WaveletQuery<L>;

  static SUFSYNC_INLINE void take_steps(const GroupView& view, State* states, std::size_t count) {
    const WaveletTables& tables = view.wavelet;
    const V size(tables.matrix.size);
    for (std::size_t i = 0; i < count; ++i)
      states[i].at = view.phrase_ends.fetch<L>(states[i].query);
    for (std::size_t i = 0; i < count; ++i) {
      State& s = states[i];
      s.answer = view.phrase_ends.gap<L>(s.at);
      s.at = tables.ranks.fetch<L>(view.phrase_ends.rank<L>(s.at));
    }
    for (std::size_t i = 0; i < count; ++i) {
      State& s = states[i];
      const V rank = tables.ranks.read<L>(s.at);
      const auto regular = L::less(rank, size);
      s.aside = L::select(regular, V(0), rank - size + V(1));
      s.place = L::select(regular, rank, V(0));
      s.answer = L::select(regular, s.answer, V(0));
      s.bits = L::mul(s.answer, V(tables.symbol_width));
    }
    descend<L, true, false>(tables.matrix, states, count);
    for (std::size_t i = 0; i < count; ++i) {
      State& s = states[i];
      s.begin = L::mul(size, s.answer) + s.place + V(1);
      tables.group_starts.prefetch<L>(s.begin);
    }
    for (std::size_t i = 0; i < count; ++i)
      tables.group_starts.narrow<L>(states[i].begin, states[i].low, states[i].high);
    for (std::size_t i = 0; i < count; ++i) {
      State& s = states[i];
      s.at = tables.offsets.fetch<L>(tables.group_starts.rank<L>(s.begin, s.low, s.high) - V(1));
    }
    for (std::size_t i = 0; i < count; ++i) {
      State& s = states[i];
      s.answer = (s.place + tables.offsets.read<L>(s.at)) & V(tables.offsets.mask());
    }
  }
};

}  // namespace sufsync::detail
