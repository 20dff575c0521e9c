// Sorts a few items with no branch on their keys: an item's place is the number of smaller keys.
#pragma once

#include "simd/interface/routines.hpp"
#include "simd/lanes/lanes.hpp"

namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET {

template <class L>
void sort_small(const Keyed* from, Keyed* to, std::size_t count) {
  if constexpr (L::size == 1) {
    for (std::size_t i = 0; i < count; ++i) {
      const Keyed item = from[i];
      std::size_t at = i;
      for (; at > 0 && item.key < to[at - 1].key; --at) to[at] = to[at - 1];
      to[at] = item;
    }
  } else {
    using V = typename L::V;
    alignas(64) u64 keys[small_sort_limit + 2 * L::size];
    alignas(64) u64 places[small_sort_limit + 2 * L::size];
    u64 values[small_sort_limit];
    u8 taken[small_sort_limit] = {};
    for (std::size_t i = 0; i < count; ++i) {
      keys[i] = from[i].key;
      values[i] = from[i].value;
    }
    L::write(keys + count, V(0));
    L::write(keys + count + L::size, V(0));
    for (std::size_t i = 0; i < count; i += 2 * L::size) {
      const V first = L::read(keys + i);
      const V second = L::read(keys + i + L::size);
      V below_first(0);
      V below_second(0);
      for (std::size_t j = 0; j < count; ++j) {
        const V other(keys[j]);
        below_first = L::add_one(L::less(other, first), below_first);
        below_second = L::add_one(L::less(other, second), below_second);
      }
      L::write(places + i, below_first);
      L::write(places + i + L::size, below_second);
    }
    for (std::size_t i = 0; i < count; ++i)
      to[places[i] + taken[places[i]]++] = {keys[i], values[i]};
  }
}

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
