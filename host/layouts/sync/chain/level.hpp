// From one level of a chain to the level below.
//
// An entry is a position of the lower level in the phrase of a bundle's member. It stands for a
// range of the lower level's ranks, as large as the bundle. So sorting the entries' suffixes gives
// the lower level's order in ranges, and with it the pieces of SA and the tables of ISA.
#pragma once

#include "host/layouts/sync/chain/bundles.hpp"
#include "host/sync_set/nested_sets.hpp"
#include "host/sync_set/periodic_builder.hpp"

namespace sufsync::detail {

struct __attribute__((packed)) Entry {
  /// The delta of the one suffix that stands for a periodic group.
  static constexpr u16 periodic = 0xffff;

  /// Its bundle, or its periodic group. Once it is placed: its first rank less its bundle's.
  U40 value;
  u16 delta;  // from it to the member
};

struct Level {
  u64 number;  // from 1
  Bundles bundles;
  u64 lower_ranks = 0;
  Array<Entry> entries;      // in the order of the text
  Array<U40> lower_bundles;  // by entry, above the first level

  /// What is kept of a level, and what more it takes to step down from it.
  static double bytes_for(u64 number, double entries);
  static double scratch_bytes(u64 number, double n, double entries);
};

class Descent {
 public:
  /// Finds the level's entries. `lower` has the positions of the level below, unless that is level
  /// 0.
  Descent(const Context& context, const Nesting& nesting, Level& level, BitBuffer lower,
          PeriodicBuilder& periodic);

  [[nodiscard]] u64 entry_count() const { return count_; }

  /// Sorts and places the entries, and at the first level the periodic groups. Writes SA's pieces
  /// if there is a `map`. Returns the lower level's bundles, unless that is level 0.
  Bundles run(PieceMap* map, Store& store);

 private:
  struct Totals;
  void list_entries();
  void sort_entries();
  template <class Visit>
  void for_sorted(u64 begin, u64 end, const Visit& visit) const;
  Totals count_pieces(const BitBuffer& ends) const;

  const Context& context_;
  const Nesting& nesting_;
  Level& level_;
  PeriodicBuilder& periodic_;
  BitBuffer chosen_;  // the entries' positions
  Store marks_store_;
  Marks numbers_;
  u64 count_ = 0;
  Array<U40> order_;  // the entries, by their suffixes
};

}  // namespace sufsync::detail
