// One step of backward search, for a tile of rows.
#pragma once

#include "simd/walk_batch.hpp"

namespace sufsync::detail::SUFSYNC_ISA {

/// Replaces each row by where the first row from there on that follows its letter goes by LF. At
/// any level but the last, that is a row of the next.
template <class L>
void walk_letters(const WalkView& shared, u64 level, const u64* letters, u64* rows,
                  std::size_t count) {
  using V = typename L::V;
  constexpr int number_bits =
      16;  // A tag is the digits still to take, above the row's number in the tile.
  const WalkView view = shared;
  Tile<L> tag_room;
  Tile<L> place_room;
  InNodes<L> in_nodes(tag_room, place_room);
  const auto settle = [&](const V& tag, const V& place, u64 lanes) SUFSYNC_LAMBDA {
    in_nodes.add(tag, place, L::bits(L::equal(place >> 63, V(1))) & lanes);
    return Walk<L>::row_in_level(view, level, place);
  };

  Cursor<L> paths[walk_tile / L::size];
  u64 numbers[L::size];
  for (std::size_t lane = 0; lane < L::size; ++lane) numbers[lane] = lane;
  for_vectors<L>(
      count,
      [&](std::size_t i) SUFSYNC_LAMBDA {
        const V row = L::read(rows + i);
        paths[i / L::size] = Walk<L>::fetch_path(view, level, row, L::read(letters + i));
        if (level == 0) L::prefetch(view.lines.data, Walk<L>::line_of(view, row), 1);
      },
      [&](std::size_t i, u64 lanes) SUFSYNC_LAMBDA {
        V path = view.paths.read<L>(paths[i / L::size]);
        const V place = Walk<L>::start_path(view, level, L::read(rows + i), path);
        L::write(rows + i, settle((path << number_bits) | (L::read(numbers) + V(i)), place, lanes));
      });

  in_nodes.drain(view, [&](const V& tag, const V& from, u64 lanes) SUFSYNC_LAMBDA {
    const V number = tag & V(low_mask(number_bits));
    const V place = Walk<L>::follow_node(view, from, (tag >> number_bits) & V(3));
    u64 targets[L::size];
    u64 results[L::size];
    L::write(targets, number);
    L::write(results, settle(((tag >> (number_bits + 2)) << number_bits) | number, place, lanes));
    for (std::size_t lane = 0; lanes >> lane != 0; ++lane) rows[targets[lane]] = results[lane];
  });
}

}  // namespace sufsync::detail::SUFSYNC_ISA
