#include "host/layouts/groups/wavelet/matrix_tables.hpp"

#include "host/bits/bit_vector_builder.hpp"
#include "host/bits/wavelet_builder.hpp"

namespace sufsync::detail {

WaveletBuilder::WaveletBuilder(const Context& context, u64 code_count,
                               std::span<const Occurrence> occurrences, GroupView& view,
                               Store& store)
    : text_(context.text),
      code_count_(code_count),
      occurrences_(occurrences),
      view_(view),
      store_(store) {
  context.reporter.start("building the wavelet matrix");
  view.wavelet.symbol_width = wavelet_symbol_width(code_count);
  const auto string = [&](u64 i) {
    text_.prefetch(occurrences[min_of(i + lookahead, occurrences.size() - 1)].position);
    return symbols_before(occurrences[i].position, view.tau - 1);
  };
  view.wavelet.matrix =
      build_wavelet(occurrences.size(), (view.tau - 1) * view.wavelet.symbol_width, string, store);
}

u64 WaveletBuilder::symbols_before(u64 position, u64 count) const {
  u64 symbols = 0;
  for (u64 back = count; back > 0; --back) {
    symbols = symbols << view_.wavelet.symbol_width |
              (back > position ? code_count_ : text_[position - back]);
  }
  return symbols;
}

u64 WaveletBuilder::first_place(u64 first_occurrence, u64 member, u64 delta) const {
  WaveletState<OneLane> state{};
  state.place = first_occurrence;
  state.symbols = symbols_before(member, delta);
  state.bits = delta * view_.wavelet.symbol_width;
  descend<OneLane, false, false>(view_.wavelet.matrix, &state, 1);
  return state.place;
}

void WaveletBuilder::add_sa_tables() {
  view_.lists = store_.pack(occurrences_.size(), width_below(text_.size),
                            [&](u64 i) { return u64{occurrences_[i].position}; });
}

void WaveletBuilder::add_isa_tables(std::span<const PeriodicRun> runs,
                                    std::span<const Forest> forests, const GroupTable& groups) {
  const u64 size = occurrences_.size();
  const u64 rank_width = width_below(size + runs.size());
  BitBuffer ranks((size + runs.size()) * rank_width);
  for_chunks(size + runs.size(), u64{1} << 14, [&](u64 begin, u64 end) {
    const auto phrase_end = [&](u64 i) {
      return i < size ? u64{occurrences_[i].position} : runs[i - size].stop(view_.tau) - 1;
    };
    const auto bit = [&](u64 i) { return view_.phrase_ends.rank(phrase_end(i)) * rank_width; };
    const auto prefetch = [&](u64 i) {
      view_.phrase_ends.fetch<OneLane>(phrase_end(min_of(i + lookahead, end - 1)));
      ranks.prefetch(bit(i));
    };
    for_prefetched(begin, end, prefetch, [&](u64 i) { ranks.put(bit(i), i); });
  });
  view_.wavelet.ranks = {store_.keep(std::move(ranks)), rank_width};

  const auto for_groups = [&](const auto& visit) {
    for_each_index(forests.size(), [&](u64 number) {
      for (const Edge& edge : forests[number].edges) {
        for (u64 delta = edge.first_delta, group = groups.first_group(edge); delta < edge.end_delta;
             ++delta, --group) {
          visit(delta * size + groups.list(group), groups.first_rank(group) - groups.list(group));
        }
      }
    });
  };
  BitBuffer starts(view_.tau * size);
  for_groups([&](u64 start, u64 /*offset*/) { starts.put(start, 1); });
  Store temporary;
  const BitVector numbers = build_bit_vector(starts, temporary);
  const u64 width = width_below(text_.size);
  BitBuffer offsets(numbers.rank(starts.size()) * width);
  for_groups([&](u64 start, u64 offset) {
    offsets.put(numbers.rank(start) * width, offset & low_mask(width));
  });
  view_.wavelet.offsets = {store_.keep(std::move(offsets)), width};
  view_.wavelet.group_starts = build_sparse_bit_vector(starts, numbers, store_);
}

}  // namespace sufsync::detail
