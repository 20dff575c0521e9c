// The sorts of keys and the prefix sums that a GPU can take go through this class. It does them on
// oneTBB, and DeviceSorter overrides it to use Thrust.
#pragma once

#include <span>

#include "simd/interface/routines.hpp"

namespace sufsync::detail {

class Sorter {
 public:
  explicit Sorter(const Routines& routines) : routines_(routines) {}
  Sorter(const Sorter&) = delete;
  Sorter& operator=(const Sorter&) = delete;
  virtual ~Sorter() = default;

  /// A stable sort by key. `scratch` has room for the items. Threads may call it at once.
  void sort(std::span<Keyed> items, Keyed* scratch) const {
    if (items.size() > small_sort_limit) return sort_large(items, scratch);
    if (items.size() > 2) return routines_.sort_small(items.data(), items.data(), items.size());
    if (items.size() == 2 && items[1].key < items[0].key) std::swap(items[0], items[1]);
  }

  /// Replaces each value by the sum of those before it, and returns the sum of all.
  virtual u64 exclusive_scan(std::span<u64> values) const;

  /// How many items a caller that has the choice should sort at once.
  [[nodiscard]] virtual u64 preferred_size() const { return u64{1} << 14; }

  /// The memory that each thread takes beyond SuffixSort::overhead, for a text of n symbols.
  [[nodiscard]] virtual u64 thread_bytes(u64 /*n*/) const { return 0; }

  [[nodiscard]] const Routines& routines() const { return routines_; }

 protected:
  virtual void sort_large(std::span<Keyed> items, Keyed* scratch) const;

 private:
  const Routines& routines_;
};

}  // namespace sufsync::detail
