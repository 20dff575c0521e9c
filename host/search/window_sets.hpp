// Joins the positions whose windows are equal into sets, by the copies that link them.
#pragma once

#include "host/search/copies.hpp"

namespace sufsync::detail {

/// Returns a bit for each position, which is set if a copy has its window.
inline BitBuffer starts_of_copies(std::span<const Copy> copies, u64 n) {
  BitBuffer starts(n);
  for (const Copy& copy : copies) {
    for (const u64 first : {copy.position, copy.source})
      starts.fill(first, first + copy.windows, true);
  }
  return starts;
}

/// The set bits of `starts` are numbered in order. The *root* of a set is its least number.
class WindowSets {
 public:
  explicit WindowSets(const BitBuffer& starts) : starts_(starts), before_(starts.word_count()) {
    for (u64 word = 0; word < before_.size(); ++word)
      before_[word] =
          static_cast<u32>(std::exchange(count_, count_ + count_ones(starts.words()[word])));
  }

  [[nodiscard]] u64 count() const { return count_; }
  /// Whether the sets would take at most a byte a symbol, and fit `room` at so many bytes a number.
  [[nodiscard]] bool fit(u64 room, u64 bytes) const {
    return count_ <= starts_.size() / 4 + 4096 && count_ <= room / bytes && count_ >> 32 == 0;
  }
  /// Returns how many bits are set before a position.
  [[nodiscard]] u32 number_at(u64 position) const {
    return before_[position / 64] +
           static_cast<u32>(count_ones(starts_.words()[position / 64] & low_mask(position)));
  }

  /// Returns the distance from each number back to its root.
  [[nodiscard]] Array<u32> join(std::span<const Copy> copies) const {
    Array<u32> distances(count_);
    const auto root_of = [to_parent = distances.data()](u32 number) {
      for (; to_parent[number] != 0; number -= to_parent[number])
        to_parent[number] += to_parent[number - to_parent[number]];
      return number;
    };
    for (const Copy& copy : copies) {
      const u32 own = number_at(copy.position), other = number_at(copy.source);
      for (u32 k = 0; k < copy.windows; ++k) {
        const u32 a = root_of(own + k), b = root_of(other + k);
        distances[std::max(a, b)] = std::max(a, b) - std::min(a, b);
      }
    }
    for (u64 number = 0; number < count_; ++number)
      distances[number] += distances[number - distances[number]];
    return distances;
  }

 private:
  const BitBuffer& starts_;
  Array<u32> before_;  // the set bits before each word
  u64 count_ = 0;
};

}  // namespace sufsync::detail
