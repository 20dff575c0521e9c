// One step of backward search, for a tile of rows.
#pragma once

#include "simd/walk/walk_batch.hpp"

namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET {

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
  const auto go_on = [&](const V& tags, const V& places, u64 lanes) SUFSYNC_LAMBDA {
    in_nodes.add(tags, places, L::bits(L::equal(places >> 63, V(1))) & lanes);
  };

  Cursor<L> paths[walk_tile / L::size];
  u64 numbers[L::size];
  for (std::size_t lane = 0; lane < L::size; ++lane) numbers[lane] = lane;
  Tile<L> tags;
  for_fetched<L>(
      count,
      [&](std::size_t i) SUFSYNC_LAMBDA {
        const V row = L::read(rows + i);
        paths[i / L::size] = Walk<L>::fetch_path(view, level, row, L::read(letters + i));
        if (level == 0) L::prefetch(view.lines.data, Walk<L>::line_of(view, row), 1);
      },
      [&](std::size_t i) SUFSYNC_LAMBDA {
        V path = view.paths.read<L>(paths[i / L::size]);
        L::write(rows + i, Walk<L>::start_path(view, level, L::read(rows + i), path));
        L::write(tags + i, (path << number_bits) | (L::read(numbers) + V(i)));
      });
  for_vectors<L>(count, [&](std::size_t i, u64 lanes) SUFSYNC_LAMBDA {
    const V place = L::read(rows + i);
    go_on(L::read(tags + i), place, lanes);
    L::write(rows + i, Walk<L>::row_in_level(view, level, place));
  });

  const auto follow = [&](const V& tag, const V& from) SUFSYNC_LAMBDA {
    return Walk<L>::template from_node<false>(view, from, (tag >> number_bits) & V(3));
  };
  Tile<L> ended_room;
  Queue<L> ended{ended_room};  // rows, each above its number
  in_nodes.drain(view, follow, [&](const V& tag, const auto& descent, u64 lanes) SUFSYNC_LAMBDA {
    const V place = descent.sum(view.nodes);
    const V number = tag & V(low_mask(number_bits));
    ended.add((Walk<L>::row_in_level(view, level, place) << number_bits) | number,
              L::bits(L::equal(place >> 63, V(0))) & lanes);
    go_on(((tag >> (number_bits + 2)) << number_bits) | number, place, lanes);
  });
  for (std::size_t i = 0; i < ended.size; ++i)
    rows[ended_room[i] & low_mask(number_bits)] = ended_room[i] >> number_bits;
}

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
