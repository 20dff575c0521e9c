// Sorts items that have few distinct keys. The keys are numbered by hashing and sorted once each,
// so an item moves only once. Keys from a text share long prefixes, so a radix sort would move each
// item many times.
#pragma once

#include "host/base/hash_index.hpp"
#include "host/sort/sorter.hpp"

namespace sufsync::detail {

/// It holds scratch memory, so each thread has its own.
class RepeatSorter {
 public:
  explicit RepeatSorter(const Sorter& sorter) : sorter_(sorter) {}

  /// Sorts as Sorter::sort does, and hands the items to that if their keys seldom repeat.
  void sort(std::span<Keyed> items, Keyed* scratch);

  /// The most memory that it holds, for this many items.
  static constexpr u64 bytes_for(u64 items) { return 72 * min_of(items / 2, most_keys); }

 private:
  static constexpr u64 most_keys = u64{1} << 13;

  u64 number_keys(std::span<const Keyed> items, Keyed* numbered);

  const Sorter& sorter_;
  HashTable<u16> table_;  // the keys' numbers
  Array<Keyed> keys_;     // by number: the key, and how many items have it
  Array<Keyed> order_;    // the keys with their numbers, and room to sort them
};

}  // namespace sufsync::detail
