// Batches of prefix queries.
#pragma once

#include "simd/interface/routines.hpp"
#include "simd/lanes/lanes.hpp"

namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET {

template <class L>
void prefix_batch(const WaveletView& shared, PrefixQuery query, PrefixTile& queries,
                  std::size_t count) {
  const WaveletView view = shared;
  WaveletState<L> states[PrefixTile::size / L::size];
  const std::size_t used = ceil_div(count, L::size);
  for (std::size_t i = 0, at = 0; i < used; ++i, at += L::size) {
    states[i].place = read_some<L>(queries.values + at, count - at);
    states[i].symbols = read_some<L>(queries.symbols + at, count - at);
    states[i].bits = read_some<L>(queries.bits + at, count - at);
  }
  answer_prefixes<L>(view, query, states, used);
  for (std::size_t i = 0; i < used; ++i) L::write(queries.values + i * L::size, states[i].place);
}

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
