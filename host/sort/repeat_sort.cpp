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
  table_.reset(u64{4} << width_of(most - 1));
  keys_.reserve(most);
  Keyed* keys = keys_.data();
  u64 count = 0;
  for (u64 i = 0; i < items.size(); ++i) {
    const Keyed item = items[i];
    const u64 hash = item.key * 0x9e3779b97f4a7c15;
    u64 number = table_.find(hash, [&](u64 other) { return keys[other].key == item.key; }).number;
    if (number == HashIndex::missing) {
      if (count == most || (count >= few && 8 * count > 7 * i)) return 0;
      table_.place(hash, number = count++);
      keys[number] = {item.key, 0};
    }
    ++keys[number].value;
    numbered[i] = {number, item.value};
  }
  return count;
}

void RepeatSorter::sort(std::span<Keyed> items, Keyed* scratch) {
  const u64 count = items.size() > few ? number_keys(items, scratch) : 0;
  if (count == 0) return sorter_.sort(items, scratch);
  order_.reserve(2 * count);
  const std::span order(order_.data(), count);
  Keyed* keys = keys_.data();
  for (u64 i = 0; i < count; ++i) order[i] = {keys[i].key, i};
  sorter_.sort(order, order_.data() + count);
  u64 total = 0;
  for (const Keyed& key : order) total += std::exchange(keys[key.value].value, total);
  for (const Keyed item : std::span(scratch, items.size())) {
    Keyed& key = keys[item.key];
    items[key.value++] = {key.key, item.value};
  }
}

}  // namespace sufsync::detail
