#include "host/search/edits/distances.hpp"

#include <algorithm>
#include <numeric>

namespace sufsync::detail {

inline int Distances::Block::advance(u64 equal, int carry, u64 top) {
  const u64 vertical = equal | falls;
  equal |= u64{carry < 0};
  const u64 horizontal = (((equal & rises) + rises) ^ rises) | equal;
  const u64 grows = falls | ~(horizontal | rises), shrinks = rises & horizontal;
  const u64 grows_above = grows << 1 | u64{carry > 0};
  rises = shrinks << 1 | u64{carry < 0} | ~(vertical | grows_above);
  falls = grows_above & vertical;
  const u64 up = grows >> top & 1, down = shrinks >> top & 1;
  last += up - down;
  return static_cast<int>(up) - static_cast<int>(down);
}

/// Only the blocks that can hold a distance of `most` or less are computed, as Ukkonen showed.
template <bool IsAnchored>
bool Distances::run(const u32* text, u64 count, u64 most, u32* distances) {
  const auto rows = [&](u64 block) { return min_of(64, size_ - 64 * block); };
  u64 least = size_;
  for (u64 at = 0; at <= count; ++at) {
    const auto kind = [&] { return IsAnchored ? *(text - 1 - at) : text[at]; };
    distances[at] = static_cast<u32>(size_);
    if (words_ == 1) {
      for (Block only{.last = size_}; at < count && kind() != boundary;) {
        only.advance(equal_[kind()], int{IsAnchored}, size_ - 1);
        distances[++at] = static_cast<u32>(only.last);
        least = min_of(least, only.last);
      }
    }
    u64 active = min_of(words_, most / 64 + 1);
    for (u64 i = 0; i < active; ++i) blocks_[i] = {.last = 64 * i + rows(i)};
    while (at < count && kind() != boundary) {
      const u64* const equal = &equal_[kind() * words_];
      const u64 before = blocks_[active - 1].last;
      int carry = int{IsAnchored};
      for (u64 i = 0; i < active; ++i) carry = blocks_[i].advance(equal[i], carry, rows(i) - 1);
      if (active < words_ && before <= most) {
        blocks_[active] = {.last = before + rows(active)};
        blocks_[active].advance(equal[active], carry, rows(active) - 1);
        ++active;
      }
      while (active > 1 && blocks_[active - 1].last >= most + rows(active - 1)) --active;
      distances[++at] = active == words_ ? static_cast<u32>(blocks_.back().last) : far;
      least = min_of(least, distances[at]);
    }
    if (IsAnchored) {
      std::fill(distances + at + 1, distances + count + 1, far);
      break;
    }
  }
  return least <= most;
}

bool Distances::to_any_start(std::span<const u32> text, u64 most, u32* distances) {
  return run<false>(text.data(), text.size(), most, distances);
}

void Distances::backward_from(const u32* end, u64 count, u64 most, u32* distances) {
  if (size_ != 0) return void(run<true>(end, count, most, distances));
  distances[0] = 0;
  for (u64 at = 1; at <= count; ++at)
    distances[at] =
        *(end - at) == boundary || distances[at - 1] == far ? far : distances[at - 1] + 1;
}

}  // namespace sufsync::detail
