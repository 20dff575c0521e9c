// A stable radix sort from the high digit down.
#include "host/sort/sorter.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>
#include <vector>

#include "host/base/parallel.hpp"
#include "host/sort/key_digits.hpp"

namespace sufsync::detail {
namespace {

/// Digits are cheap, and on text most of their values go unused. So there may be more values than
/// items.
constexpr u64 most_digit_bits = 14;
constexpr u64 most_digits = u64{1} << most_digit_bits;
constexpr u64 most_serial = 0xffff;  // so that counts take 16 bits
constexpr u64 parallel_grain = u64{1} << 16;
/// Neighbouring digits are sorted together up to this many items, which saves calls and branches.
constexpr u64 joined_size = 24;

KeyRange range_of(const Keyed* items, u64 count) {
  KeyRange range;
  for (u64 i = 0; i < count; i += 2) {  // In pairs, which halves the chain of dependent steps.
    const u64 a = items[i].key;
    const u64 b = items[min_of(i + 1, count - 1)].key;
    const u64 low = min_of(a, b);
    range.add(low, a ^ b ^ low);
  }
  return range;
}

/// Replaces each size by the sum of those before it, four at a time. Their total fits 16 bits.
void sum_before(u16* sizes, u64 count) {
  constexpr u64 each = 0x0001'0001'0001'0001;
  for (u64 i = 0, total = 0; i < count; i += 4) {
    const u64 four = load_word(reinterpret_cast<const u8*>(sizes + i));
    const u64 starts = four * each - four + total;
    std::memcpy(sizes + i, &starts, sizeof starts);
    total += (four * each >> 48) * each;
  }
}

/// Sorts the items at `here`, and leaves them there or, with `move`, at `there`.
void sort_serial(const Routines& routines, Keyed* here, Keyed* there, u64 count, bool move) {
  if (count <= small_sort_limit) return routines.sort_small(here, move ? there : here, count);
  const KeyRange range = range_of(here, count);
  if (range.least == range.most) {
    if (move) std::copy_n(here, count, there);
    return;
  }
  const KeyDigits digits(range, min_of(most_digit_bits, width_of(count)));
  std::array<u16, most_digits> ends;
  std::fill_n(ends.begin(), ceil_div(digits.count, 4) * 4, 0);
  for (u64 i = 0; i < count; ++i) ++ends[digits(here[i])];
  sum_before(ends.data(), digits.count);
  for (u64 i = 0; i < count; ++i) there[ends[digits(here[i])]++] = here[i];

  // Each step takes the digits that end within joined_size items, or else one.
  for (u64 done = 0, cut = 0; done < count; done = cut) {
    cut = count;
    if (done + joined_size < count) {
      const u64 digit = digits(there[done + joined_size]);
      const u64 start = digit == 0 ? 0 : ends[digit - 1];
      cut = start > done ? start : ends[digit];
    }
    sort_serial(routines, there + done, here + done, cut - done, !move);
  }
}

void sort_parallel(const Routines& routines, Keyed* here, Keyed* there, u64 count, bool move) {
  if (count <= most_serial) return sort_serial(routines, here, there, count, move);
  const u64 grain = std::max(parallel_grain, count / 512);
  KeyRange range;
  for (const KeyRange part : map_chunks(
           count, grain, [&](u64 begin, u64 end) { return range_of(here + begin, end - begin); })) {
    range.add(part.least, part.most);
  }
  if (range.least == range.most) {
    if (move) std::copy_n(here, count, there);
    return;
  }
  const KeyDigits digits(range, 9);
  auto places = map_chunks(count, grain, [&](u64 begin, u64 end) {
    std::vector<u64> sizes(digits.count);
    for (u64 i = begin; i < end; ++i) ++sizes[digits(here[i])];
    return sizes;
  });
  std::vector<u64> starts{0};
  for (u64 digit = 0, total = 0; digit < digits.count; ++digit) {
    for (auto& place : places) total += std::exchange(place[digit], total);
    starts.push_back(total);
  }
  for_chunks(count, grain, [&](u64 begin, u64 end) {
    auto& place = places[begin / grain];
    for (u64 i = begin; i < end; ++i) there[place[digits(here[i])]++] = here[i];
  });
  for_each_index(digits.count, [&](u64 digit) {
    const u64 start = starts[digit];
    sort_parallel(routines, there + start, here + start, starts[digit + 1] - start, !move);
  });
}

}  // namespace

void Sorter::sort_large(std::span<Keyed> items, Keyed* scratch) const {
  sort_parallel(routines_, items.data(), scratch, items.size(), false);
}

u64 Sorter::exclusive_scan(std::span<u64> values) const {
  u64 total = 0;  // The builders scan one sum a chunk, too few to share out.
  for (u64& value : values) total += std::exchange(value, total);
  return total;
}

}  // namespace sufsync::detail
