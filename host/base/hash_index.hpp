// Finds strings by their hashes. It holds only their numbers: the caller has the strings and
// compares them, so a hash that collides costs time and nothing else.
#pragma once

#include <algorithm>
#include <atomic>

#include "host/base/buffer.hpp"

namespace sufsync::detail {

/// A table with linear probing. From its low bits up, a slot has a number plus 1 and, if there is
/// room, a bit for a string that was entered twice, and part of the hash.
template <class Slot>
class HashTable {
 public:
  static constexpr u64 missing = ~u64{0};
  /// The most bytes that the table takes for each string, if it grows by add().
  static constexpr u64 bytes_a_string = 22;
  /// Tests clear most of these bits, so that hashes collide.
  static inline std::atomic<u64> used_bits = ~u64{0};

  struct Found {
    u64 number;  // or `missing`
    bool repeated;
  };

  HashTable() : HashTable(64) {}
  explicit HashTable(u64 slots) : size_(slots), slots_(slots) {}

  /// Empties the table, and gives it this many slots.
  void reset(u64 slots) {
    slots_.reserve(size_ = slots);
    std::fill_n(slots_.data(), size_, 0);
  }

  [[nodiscard]] u64 bytes() const { return slots_.size() * sizeof(Slot); }
  [[nodiscard]] u64 slots() const { return size_; }
  /// Returns what a slot holds.
  [[nodiscard]] Found operator[](u64 at) const { return read(slots_[at]); }

  void prefetch(u64 hash) const { slots_.prefetch(home(hash)); }

  /// Returns the first number with this hash for which accepts(number) holds.
  template <class Accepts>
  [[nodiscard]] Found find(u64 hash, const Accepts& accepts) const {
    for (u64 at = home(hash); slots_[at] != 0; at = after(at)) {
      if (has_tag(slots_[at], hash) && accepts(read(slots_[at]).number)) return read(slots_[at]);
    }
    return {missing, false};
  }

  /// Enters a string that the table lacks, and has room for.
  void place(u64 hash, u64 number) {
    u64 at = home(hash);
    while (slots_[at] != 0) at = after(at);
    slots_[at] = static_cast<Slot>(tag(hash) | (number + 1));
  }

  /// Enters a string that the table has room for. Of those for which is_same(number) holds, it
  /// keeps the least number. Threads may call it at once.
  template <class IsSame>
  void enter(u64 hash, u64 number, const IsSame& is_same) {
    for (u64 at = home(hash);; at = after(at)) {
      const std::atomic_ref slot(slots_[at]);
      Slot old = 0;
      if (slot.compare_exchange_strong(old, tag(hash) | (number + 1))) return;
      if (!has_tag(old, hash) || !is_same(read(old).number)) continue;
      while (!slot.compare_exchange_weak(
          old, tag(hash) | repeated_bit | (min_of(number, read(old).number) + 1))) {
      }
      return;
    }
  }

  /// Enters the next number, from 0. When the table grows, it asks hash_of(number) for the earlier
  /// ones.
  template <class HashOf>
  void add(u64 hash, const HashOf& hash_of) {
    if (4 * count_ >= 3 * size_) {
      size_ *= 2;
      rebuild(hash_of);
    }
    place(hash, count_++);
  }

  /// Enters again every string that was added. Call it after the strings' hashes have changed.
  template <class HashOf>
  void rebuild(const HashOf& hash_of) {
    slots_ = {};
    slots_ = Array<Slot>(size_);
    for (u64 number = 0; number < count_; ++number) place(hash_of(number), number);
  }

 private:
  static constexpr u64 number_bits = position_bits + 1, tag_shift = number_bits + 1;
  static constexpr u64 repeated_bit = u64{1} << number_bits;

  static Found read(u64 slot) {
    return {(slot & low_mask(number_bits)) - 1, (slot & repeated_bit) != 0};
  }
  [[nodiscard]] Slot tag(u64 hash) const { return static_cast<Slot>((hash & mask_) << tag_shift); }
  [[nodiscard]] bool has_tag(Slot slot, u64 hash) const {
    return (u64{slot} ^ tag(hash)) >> tag_shift == 0;
  }
  [[nodiscard]] u64 home(u64 hash) const {
    return static_cast<u64>(static_cast<__uint128_t>(hash & mask_) * size_ >> 64);
  }
  [[nodiscard]] u64 after(u64 at) const { return at + 1 == size_ ? 0 : at + 1; }

  u64 mask_ = used_bits;
  u64 size_, count_ = 0;
  Array<Slot> slots_;
};

using HashIndex = HashTable<u64>;

}  // namespace sufsync::detail
