// Cuts the order of a set of suffixes into buckets of about equal size, from a sorted sample.
#pragma once

#include "host/base/bit_buffer.hpp"
#include "host/sort/suffix_order.hpp"

namespace sufsync::detail {

/// Returns where the sample falls within a stretch of `step` positions. It varies from stretch to
/// stretch, so that it cannot keep in step with a period of the text.
inline u64 jitter(u64 stretch, u64 step) {
  u64 x = (stretch + 1) * 0x9e3779b97f4a7c15;
  x = (x ^ (x >> 32)) * 0xd6e8feb86659fd93;
  return (x >> 24) % step;
}

/// A chosen position on its way to a bucket.
struct Found {
  u64 key_and_before;  // its first key, above the low byte of the symbol before it
  u32 offset;          // from the start of its block of text
  u32 bucket;
};

class Splitters {
 public:
  /// One bucket for everything.
  explicit Splitters(const SuffixOrder& order, u64 count);
  Splitters(const SuffixOrder& order, const Sorter& sorter, const BitBuffer& chosen,
            u64 bucket_size);

  [[nodiscard]] u64 buckets() const { return sizes_.size(); }
  [[nodiscard]] u64 estimated_size(u64 bucket) const { return sizes_[bucket]; }

  /// Every first key in these buckets is from least_key to most_key.
  [[nodiscard]] u64 least_key(Range buckets) const { return keys_[buckets.begin]; }
  [[nodiscard]] u64 most_key(Range buckets) const {
    return keys_[buckets.end] - (positions_[buckets.end] == by_key ? 1 : 0);
  }

  /// Whether the next bucket has suffixes with a first key that these have.
  [[nodiscard]] bool cuts_a_key(Range buckets) const { return positions_[buckets.end] != by_key; }

  /// Makes classify() take the keys of these buckets.
  void prepare(Range buckets);
  /// Sets each item's bucket, counting from the first prepared one. An item outside the prepared
  /// buckets gets their count.
  void classify(std::span<Found> items, u64 block_start) const;

 private:
  /// Most buckets start at a key. Where one key has too many suffixes, they start at a suffix.
  static constexpr u64 by_key = ~u64{0};

  void add(u64 key, u64 position);
  [[nodiscard]] u64 search_suffixes(u64 position, u64 first, u64 last) const;

  const SuffixOrder& order_;
  std::vector<u64> keys_, positions_;  // where each bucket starts, and where the last one ends
  std::vector<u64> key_starts_;        // the first bucket with the same key
  std::vector<u64> sizes_;

  Range prepared_{};
  u64 cell_shift_ = 0;
  /// The range of the prepared keys is cut into equal cells. For each cell, this has the last
  /// bucket that starts at or before it.
  std::vector<u32> cells_;
};

}  // namespace sufsync::detail
