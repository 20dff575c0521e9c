#include "host/sort/repeat_sort.hpp"

#include <algorithm>
#include <utility>

namespace sufsync::detail {
namespace {

/// Hashing does not pay for this few items. Once it has seen this many keys, it can tell whether
/// they repeat.
constexpr u64 few = 256;

}  // namespace

/// Copies the items to `numbered`, with each key replaced by a number for it. Returns how many
/// distinct keys there are, or 0 as soon as they seem too many.
u64 RepeatSorter::number_keys(std::span<const Keyed> items, Keyed* numbered) {
  const u64 most = min_of(most_keys, items.size() / 2);
  const u64 bits = width_of(most - 1) + 2;
  table_.reserve(u64{1} << bits);
  keys_.reserve(most + 1);
  u16* table = table_.data();
  Keyed* keys = keys_.data();
  std::fill_n(table, u64{1} << bits, 0);
  u64 count = 0;
  for (u64 i = 0; i < items.size(); ++i) {
    const Keyed item = items[i];
    u64 slot = item.key * 0x9e3779b97f4a7c15 >> (64 - bits);
    while (table[slot] != 0 && keys[table[slot]].key != item.key)
      slot = (slot + 1) & low_mask(bits);
    if (table[slot] == 0) {
      if (count == most || (count >= few && 8 * count > 7 * i)) return 0;
      table[slot] = static_cast<u16>(++count);
      keys[count] = {item.key, 0};
    }
    ++keys[table[slot]].value;
    numbered[i] = {table[slot], item.value};
  }
  return count;
}

void RepeatSorter::sort(std::span<Keyed> items, Keyed* scratch) {
  const u64 count = items.size() > few ? number_keys(items, scratch) : 0;
  if (count == 0) return sorter_.sort(items, scratch);
  order_.reserve(2 * count);
  const std::span order(order_.data(), count);
  Keyed* keys = keys_.data();
  for (u64 i = 0; i < count; ++i) order[i] = {keys[i + 1].key, i + 1};
  sorter_.sort(order, order_.data() + count);
  u64 total = 0;
  for (const Keyed& key : order) total += std::exchange(keys[key.value].value, total);
  for (const Keyed item : std::span(scratch, items.size())) {
    Keyed& key = keys[item.key];
    items[key.value++] = {key.key, item.value};
  }
}

}  // namespace sufsync::detail
