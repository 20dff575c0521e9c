#include "host/sort/position_sort.hpp"

#include <algorithm>
#include <numeric>

#include "host/sort/key_digits.hpp"

namespace sufsync::detail {

void PositionSorter::sort(std::span<u64> positions) {
  constexpr u64 most_by_radix = u64{1} << 20;  // It takes four times their memory.
  if (positions.size() < 4 || positions.size() > most_by_radix)
    return std::sort(positions.begin(), positions.end());
  if (positions.size() >= 16 && sort_if_spread(positions)) return;
  if (items_.size() < 2 * positions.size()) items_.resize(2 * positions.size());
  for (u64 i = 0; i < positions.size(); ++i) items_[i].key = positions[i];
  sorter_.sort({items_.data(), positions.size()}, items_.data() + positions.size());
  for (u64 i = 0; i < positions.size(); ++i) positions[i] = items_[i].key;
}

/// Cuts the range of the positions into about one cell for each, distributes them, and finishes by
/// insertion sort. It returns false if more pairs share a cell than there are positions, which
/// keeps the time linear.
bool PositionSorter::sort_if_spread(std::span<u64> positions) {
  const u64 count = positions.size();
  KeyRange range;
  for (const u64 position : positions) range.add(position, position);
  const KeyDigits cells(range, width_of(count));
  ends_.assign(cells.count, 0);
  u32* ends = ends_.data();
  u64 pairs = 0;
  for (const u64 position : positions) pairs += ends[cells(position)]++;
  if (pairs > count) return false;

  std::exclusive_scan(ends_.begin(), ends_.end(), ends_.begin(), u32{0});
  if (spread_.size() < count) spread_.resize(count);
  u64* spread = spread_.data();
  for (const u64 position : positions) spread[ends[cells(position)]++] = position;
  for (u64 i = 0; i < count; ++i) {
    const u64 position = spread[i];
    u64 at = i;
    for (; at > 0 && position < positions[at - 1]; --at) positions[at] = positions[at - 1];
    positions[at] = position;
  }
  return true;
}

}  // namespace sufsync::detail
