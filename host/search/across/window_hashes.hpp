// Hashes of all the windows of a text, and their minimizers.
#pragma once

#include <vector>

#include "host/base/hash_index.hpp"

namespace sufsync::detail {

/// A window is read as the digits of a number, modulo the prime 2^61 - 1 (Karp and Rabin).
class WindowHasher {
 public:
  explicit WindowHasher(u64 length) : length_(length) {
    u64 power = 1;
    for (u64 square = base, rest = length; rest != 0;
         rest /= 2, square = reduced(Wide{square} * square)) {
      if (rest % 2 != 0) power = reduced(Wide{power} * square);
    }
    leaving_ = prime - power;
  }

  /// Gives `hashes` that of each window. The text has at least one.
  template <class Symbol>
  void hash(std::span<const Symbol> text, std::vector<u64>& hashes) const {
    hashes.resize(text.size() - length_ + 1);
    const u64 used = HashIndex::used_bits;
    u64 value = 0;
    for (const u64 symbol : text.first(length_)) value = reduced(Wide{value} * base + symbol);
    for (u64 at = 0;; ++at) {
      hashes[at] = value * 0x9e3779b97f4a7c15 & used;
      if (at + 1 == hashes.size()) return;
      value = reduced(Wide{value} * base + (Wide{text[at]} * leaving_ + text[at + length_]));
    }
  }

 private:
  using Wide = __uint128_t;
  static constexpr u64 prime = low_mask(61), base = 0x0b3f'7a51'9c64'e2d7;

  /// The number is below 2^123.
  static u64 reduced(Wide number) {
    u64 sum = (static_cast<u64>(number) & prime) + static_cast<u64>(number >> 61);
    sum = (sum & prime) + (sum >> 61);
    return min_of(sum, sum - prime);
  }

  u64 length_, leaving_;
};

/// Replaces the values by the least of each `count` neighbours, so that count - 1 fewer are left.
/// Cut into blocks of `count`, each such window is the end of one block and the start of the next
/// (van Herk).
inline void take_minima(std::vector<u64>& values, u64 count, std::vector<u64>& scratch) {
  scratch.resize(values.size());
  for (u64 begin = 0; begin < values.size(); begin += count) {
    const u64 end = min_of(values.size(), begin + count);
    for (u64 at = begin, least = ~u64{0}; at < end; ++at)
      scratch[at] = least = min_of(least, values[at]);
    for (u64 at = end, least = ~u64{0}; at-- > begin;)
      values[at] = least = min_of(least, values[at]);
  }
  values.resize(values.size() - count + 1);
  for (u64 at = 0; at < values.size(); ++at)
    values[at] = min_of(values[at], scratch[at + count - 1]);
}

}  // namespace sufsync::detail
