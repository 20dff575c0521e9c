// Ranks the suffixes of a string of names by prefix doubling (Manber and Myers), in parallel.
#pragma once

#include "host/base/progress.hpp"
#include "host/sort/suffix_order.hpp"

namespace sufsync::detail {

/// The suffixes of a string, sorted so far by their first name only. The string's last name must
/// occur just once.
class PartlySorted {
 public:
  explicit PartlySorted(u64 size) : order_(size), ranks_(size), states_(size) {}
  /// Starts from the rank of each suffix. Tied suffixes all have the rank at which their tie
  /// starts.
  explicit PartlySorted(Array<U40> ranks);

  /// Takes the suffixes from `first_rank` on, whose numbers are the items' keys.
  void place(u64 first_rank, std::span<const Keyed> items, std::span<const Range> ties);

  /// Returns the bytes of its arrays, and of the scratch memory for the `tied` suffixes that
  /// threads hold at once.
  static double bytes_for(double size, double tied) {
    return size * (2 * sizeof(U40) + sizeof(State)) + tied * 2 * sizeof(Keyed) * 9 / 8;
  }

  /// Finishes the sort, and returns the rank of each suffix.
  Array<U40> finish(const Sorter& sorter, Reporter& reporter) &&;

 private:
  /// How an entry of the order stands to the entry before it.
  enum State : u8 { apart, tied, just_parted };

  struct Scratch;
  [[nodiscard]] std::vector<u64> cut() const;
  template <class Visit>
  void for_ties(Range task, const Visit& visit) const;
  u64 refine(Range task, u64 depth, const Sorter& sorter, Scratch& scratch);
  void rename(Range task);

  Array<U40> order_;
  Array<U40> ranks_;  // where each suffix's tie starts in the order
  Array<State> states_;
};

}  // namespace sufsync::detail
