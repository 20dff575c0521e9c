// Finds strings by their hashes. It holds only their numbers: the caller has the strings and
// compares them, so a hash that collides costs time and nothing else.
#pragma once

#include <atomic>

#include "host/base/buffer.hpp"

namespace sufsync::detail {

class HashIndex {
 public:
  static constexpr u64 missing = ~u64{0};
  /// The most bytes that the index takes for each string.
  static constexpr u64 bytes_a_string = 22;
  /// Tests clear most of these bits, so that hashes collide.
  static inline std::atomic<u64> used_bits = ~u64{0};

  [[nodiscard]] u64 bytes() const { return slots_.size() * sizeof(u64); }

  void prefetch(u64 hash) const { slots_.prefetch(home(hash & mask_)); }

  /// The first number with this hash for which accepts(number) holds, or `missing`.
  template <class Accepts>
  [[nodiscard]] u64 find(u64 hash, const Accepts& accepts) const {
    hash &= mask_;
    for (u64 at = home(hash); slots_[at] != 0; at = (at + 1) & (slots_.size() - 1)) {
      const u64 number = (slots_[at] & low_mask(number_bits)) - 1;
      if (slots_[at] == slot_of(hash, number) && accepts(number)) return number;
    }
    return missing;
  }

  /// Adds the next number, from 0. When the table grows, it asks hash_of(number) for the earlier
  /// ones.
  template <class HashOf>
  void add(u64 hash, const HashOf& hash_of) {
    if (4 * count_ >= 3 * slots_.size()) {
      ++size_bits_;
      rebuild(hash_of);
    }
    place(hash, count_++);
  }

  /// Enters every string again. Call it after the strings' hashes have changed.
  template <class HashOf>
  void rebuild(const HashOf& hash_of) {
    slots_ = {};
    slots_ = Array<u64>(u64{1} << size_bits_);
    for (u64 number = 0; number < count_; ++number) place(hash_of(number), number);
  }

 private:
  static constexpr u64 number_bits = position_bits + 1;

  static u64 slot_of(u64 hash, u64 number) { return hash << number_bits | (number + 1); }
  [[nodiscard]] u64 home(u64 hash) const { return hash >> (64 - size_bits_); }

  void place(u64 hash, u64 number) {
    u64 at = home(hash & mask_);
    while (slots_[at] != 0) at = (at + 1) & (slots_.size() - 1);
    slots_[at] = slot_of(hash & mask_, number);
  }

  u64 mask_ = used_bits;
  u64 size_bits_ = 6, count_ = 0;
  Array<u64> slots_{u64{1} << size_bits_};
};

}  // namespace sufsync::detail
