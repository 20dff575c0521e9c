// Sorts on one chunk of text, and then each tie on a later one. A later key first skips the chunks
// that an item shares with a pivot, so a long repeat costs one round and not one a chunk:
//
//   | skipped, if below the pivot; else 255 - skipped : 8 | the chunk after those : 56 |
#include "host/sort/suffix_order.hpp"

#include <array>

#include "host/base/parallel.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 chunk_bits = TextView::chunk_bits;
constexpr u64 most_skipped = 127;
constexpr std::ptrdiff_t prefetch_window = 48;

u64 skipped_by(u64 key) { return min_of(key >> chunk_bits, 255 - (key >> chunk_bits)); }

}  // namespace

void SuffixOrder::set_tie_keys(std::span<Keyed> items) const {
  if (break_ties) break_ties(items);
  for (Keyed& item : items) {
    const u64 length = text.size - position_of(item);
    item.key = length < depth ? length : depth + (break_ties ? item.key : 0);
  }
}

bool SuffixOrder::less(u64 a, u64 b) const {
  if (const int sign = text.compare(a, b, depth); sign != 0) return sign < 0;
  std::array<Keyed, 2> pair{{{0, a << 8}, {0, b << 8}}};
  set_tie_keys(pair);
  return pair[0].key < pair[1].key;
}

void BucketSorter::sort(std::span<Keyed> items) {
  items_ = items.data();
  scratch_.reserve(items.size());
  deep_.clear();
  ties_.clear();
  sorter_.sort(items, scratch_.data());
  exact_ = true;
  if (order_.for_bwt != nullptr && !items.empty()) {
    const auto key = std::ranges::lower_bound(order_.for_bwt->exact_keys, items.front().key);
    exact_ = key != order_.for_bwt->exact_keys.end() && *key <= items.back().key;
  }
  split(items.data(), items.data() + items.size(), 0);
  settle_ties();
}

/// Returns an item of this tie whose exact rank matters, or `end` if there is none. Taken as the
/// pivot, that item is placed in one round, and the items on either side of it then often need no
/// order.
const Keyed* BucketSorter::telling_item(const Keyed* begin, const Keyed* end) const {
  if (exact_) return begin + (end - begin) / 2;
  const Stride stride = order_.for_bwt->stride;
  return std::find_if(begin, end, [&](const Keyed& item) {
    return (((item.value ^ begin->value) & 0xff) | u64{stride.divides(position_of(item))}) != 0;
  });
}

/// The items are sorted by keys that were taken from `bit` on. This sorts each tie further.
void BucketSorter::split(Keyed* begin, Keyed* end, u64 bit) {
  const TextView text = order_.text;
  const u64 limit = order_.depth * text.width;
  const bool cold = bit == 0 || end - begin > prefetch_window;
  Keyed* ahead = begin + 1;
  for (Keyed* tie = begin; end - tie > 1;) {
    if (tie[0].key != tie[1].key) {
      ++tie;
      continue;
    }
    Keyed* stop = tie + 2;
    while (stop != end && stop->key == tie->key) ++stop;
    const Keyed* telling = telling_item(tie, stop);
    if (telling == stop) {
      tie = stop;
      continue;
    }
    const u64 next = bit + (skipped_by(tie->key) + 1) * chunk_bits;
    if (next >= limit) {
      deep_.push_back({static_cast<u64>(tie - items_), static_cast<u64>(stop - items_)});
      tie = stop;
      continue;
    }
    if (cold) {
      // Only tied items are read again. The others prefetch the text's start, to spare a branch.
      ahead = std::max(ahead, stop - tie > prefetch_window ? stop : tie);
      for (const Keyed* last = stop + std::min(prefetch_window, end - stop - 1); ahead < last;
           ++ahead) {
        const u64 tied = u64{ahead->key == ahead[-1].key} | u64{ahead->key == ahead[1].key};
        const u8* at = text.data + (position_of(*ahead) * text.width + next) / 8 * tied;
        prefetch_line(at);
        prefetch_line(at + 32);
      }
    }
    set_keys(tie, stop, static_cast<u64>(telling - tie), next);
    sorter_.sort({tie, stop}, scratch_.data());
    split(tie, stop, next);
    tie = stop;
  }
}

void BucketSorter::set_keys(Keyed* begin, Keyed* end, u64 telling, u64 bit) const {
  const TextView text = order_.text;
  const auto count = static_cast<u64>(end - begin);
  const auto start_of = [=](u64 i) { return position_of(begin[i]) * text.width + bit; };
  const bool large = end - begin > prefetch_window;
  const auto prefetch = [&](u64 i) {
    if (!large) return;
    prefetch_line(text.data + start_of(i) / 8);
    prefetch_line(text.data + start_of(i) / 8 + 24);
  };
  const u64 chosen = large ? count / 2 : telling;
  const u64 pivot = start_of(chosen);

  // Skipping costs a branch, and a pass of the radix sort, so it pays only if most items would
  // skip.
  u64 alike = 0;
  for (u64 i = 0; large && i < 4; ++i)
    alike += text.chunk(start_of(i * (count - 1) / 3)) == text.chunk(pivot) ? 1U : 0U;
  if (large && alike < 3) {
    const u64 mask = order_.chunk_mask(bit);
    return for_prefetched(0, count, prefetch,
                          [&](u64 i) { begin[i].key = text.chunk(start_of(i)) & mask; });
  }

  const u64 most = min_of(most_skipped, (order_.depth * text.width - bit - 1) / chunk_bits);
  const auto last_key = [&](u64 start) {
    const u64 last = most * chunk_bits;
    return most << chunk_bits | (text.chunk(start + last) & order_.chunk_mask(bit + last));
  };
  bool met_pivot = false;
  for_prefetched(0, count, prefetch, [&](u64 i) {
    if (i == chosen) return;
    const u64 start = start_of(i);
    for (u64 skipped = 0; skipped < most; ++skipped) {
      const u64 own = text.chunk(start + skipped * chunk_bits);
      const u64 other = text.chunk(pivot + skipped * chunk_bits);
      if (own == other) continue;
      begin[i].key = (own > other ? 255 - skipped : skipped) << chunk_bits | own;
      return;
    }
    begin[i].key = last_key(start);
    met_pivot = true;
  });
  // The pivot's last chunk is far off, so it is read only if another item got that far.
  begin[chosen].key = met_pivot ? last_key(pivot) : most << chunk_bits;
}

/// The tie keys of the whole bucket are asked for at once, so that their misses overlap.
void BucketSorter::settle_ties() {
  Keyed* gathered = scratch_.data();
  for (const Range range : deep_)
    gathered = std::copy(items_ + range.begin, items_ + range.end, gathered);
  order_.set_tie_keys({scratch_.data(), gathered});
  gathered = scratch_.data();
  for (const Range range : deep_) {
    const std::span items(items_ + range.begin, items_ + range.end);
    std::copy_n(gathered, items.size(), items.data());
    sorter_.sort(items, gathered);
    gathered += items.size();
    for (u64 begin = range.begin, end = 0; begin < range.end; begin = end) {
      for (end = begin + 1; end < range.end && items_[end].key == items_[begin].key;) ++end;
      if (end - begin > 1) ties_.push_back({begin, end});
    }
  }
}

}  // namespace sufsync::detail
