// An order on suffixes: by their first symbols, then by a key that the caller supplies.
#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

#include "host/base/buffer.hpp"
#include "host/sort/repeat_sort.hpp"

namespace sufsync::detail {

/// An item's value is its position, above the low byte of the symbol before it. The walk builder
/// wants that symbol, and reading it later would miss the cache.
inline u64 position_of(const Keyed& item) { return item.value >> 8; }

struct Range {
  u64 begin, end;
};

/// Division of positions by a stride of at most 1024, by one multiplication (Lemire, Kaser and
/// Kurz).
class Stride {
 public:
  explicit Stride(u64 stride) : inverse_(~u64{0} / stride + 1) {}
  [[nodiscard]] bool divides(u64 position) const { return position * inverse_ <= inverse_ - 1; }
  [[nodiscard]] u64 quotient(u64 position) const {
    return inverse_ == 0 ? position
                         : static_cast<u64>(static_cast<__uint128_t>(position) * inverse_ >> 64);
  }

 private:
  u64 inverse_;
};

/// A sampled BWT does not show the order among neighbouring suffixes that follow the same symbol
/// and include no sample. Most repeats are like that, and repeats are what costs most to sort.
struct SampledBwt {
  Stride stride;
  std::vector<u64>
      exact_keys;  // sorted: the first keys of other suffixes whose ranks must be exact
};

struct SuffixOrder {
  TextView text;
  u64 depth = 0;  // symbols compared, at most TextView::most_compared
  /// Sets the keys of items that tie on `depth` symbols. The keys must be below 2^62. If this is
  /// empty, such items stay tied.
  std::function<void(std::span<Keyed>)> break_ties;

  /// If this is set, suffixes whose order the BWT does not show may be left in any order. Codes
  /// must fit in a byte.
  const SampledBwt* for_bwt = nullptr;

  /// The first chunk, cut to the depth.
  [[nodiscard]] u64 first_key(u64 position) const {
    return text.chunk(position * text.width) & chunk_mask(0);
  }

  /// Keeps those bits of the chunk at this offset that lie within the depth.
  [[nodiscard]] u64 chunk_mask(u64 bit) const {
    return ~low_mask(TextView::chunk_bits - min_of(TextView::chunk_bits, depth * text.width - bit));
  }

  /// Calls break_ties, and puts first any suffix that ends within the depth, since that tied only
  /// by way of the padding.
  void set_tie_keys(std::span<Keyed> items) const;

  [[nodiscard]] bool less(u64 a, u64 b) const;
};

/// Sorts suffixes that fit in memory. It holds scratch memory, so each thread has its own.
class BucketSorter {
 public:
  BucketSorter(const SuffixOrder& order, const Sorter& sorter) : order_(order), sorter_(sorter) {}

  /// The items come with their first keys.
  void sort(std::span<Keyed> items);

  /// The ranges that the last sort left tied.
  [[nodiscard]] std::span<const Range> ties() const { return ties_; }

 private:
  void split(Keyed* begin, Keyed* end, u64 bit);
  void set_keys(Keyed* begin, Keyed* end, u64 telling, u64 bit) const;
  [[nodiscard]] const Keyed* telling_item(const Keyed* begin, const Keyed* end) const;
  void settle_ties();

  const SuffixOrder& order_;
  RepeatSorter sorter_;
  Keyed* items_ = nullptr;
  bool exact_ = true;
  Array<Keyed> scratch_;
  std::vector<Range> deep_;  // tied on the whole depth
  std::vector<Range> ties_;
};

}  // namespace sufsync::detail
