// Compares the suffixes that are neighbours in the suffix array.
//
// If two neighbours follow the same symbol, then their common prefix ends where that of the two
// suffixes one position earlier does. So only the other neighbours are compared, and the lengths of
// their common prefixes add up to at most n log n (Karkkainen, Manzini and Puglisi).
#pragma once

#include <mutex>

#include "host/base/bit_buffer.hpp"
#include "host/lcp/prefix_ends.hpp"
#include "kernels/base/text.hpp"

namespace sufsync::detail {

class Neighbours : public PrefixEnds {
 public:
  explicit Neighbours(const TextView& text) : text_(text), mixed_(ceil_div(text.size, 64) * 192) {}

  static double bytes_for(u64 n) { return static_cast<double>(n) * 3 / 8; }

  /// Takes the suffixes of some consecutive ranks. Calls may come in any order, and from many
  /// threads. An item's value is its position above one byte, and with `has_before` that byte is
  /// the code before the suffix. It overwrites the keys.
  void add(u64 first_rank, std::span<Keyed> items, bool has_before);
  /// Whether every rank has been added.
  [[nodiscard]] bool is_complete() const { return added_ == text_.size; }

  /// Call this once every rank has been added.
  void finish();
  [[nodiscard]] u64 compared() const override { return compared_.count(); }
  void read_ends(u64 first, std::span<u64> ends) const override;

 private:
  static constexpr u64 words_a_count = 256;

  struct Stretch {
    U40 first_rank, first, last;  // the last two are positions
  };

  /// Each pair_at(i) is a position and its neighbour's.
  template <class PairAt>
  void compare(u64 count, const PairAt& pair_at);
  /// Returns where the common prefix of two suffixes ends in the first. `other` is n for rank 0.
  [[nodiscard]] u64 end_of(u64 position, u64 other) const;
  void record(u64 position, u64 end);
  void unmix();
  static std::vector<u64> count_before(const BitBuffer& bits);

  TextView text_;
  /// Until finish(), this holds compared_ and ends_ interleaved: one word of the first, and then
  /// two of the second. Most common prefixes are short, so setting a position's two bits takes one
  /// cache miss.
  BitBuffer mixed_;
  BitBuffer compared_;  // by position
  BitBuffer ends_;      // Each compared position plus its end. They come in the same order.
  std::vector<u64> compared_before_, ends_before_;
  std::mutex mutex_;
  std::vector<Stretch> stretches_;
  u64 added_ = 0;
};

}  // namespace sufsync::detail
