// A run-length BWT, which a large batch of searches makes from the two arrays.
//
// Let next(r) be the rank of the suffix one symbol shorter than that of rank r. It rises through
// the ranks that start with one code, and on repetitive text it rises by 1 over long runs. A step
// of backward search, to the first rank of a code whose next is not below some rank, is then a
// search among that code's runs. Bisection reads the text several times for each pattern; this
// never does.
#pragma once

#include "host/layouts/sync/sync_structure.hpp"

namespace sufsync::detail {

class RunTable {
 public:
  /// Whether making it takes less time than it saves this many patterns.
  static bool pays(const PieceMap& pieces, u64 patterns);

  struct Run {
    U40 rank, next;
  };
  /// The runs in order of rank. The last suffix is one, with a `next` of n.
  using Parts = std::vector<std::vector<Run>>;

  /// `pieces` cuts the ranks about where runs end. Empty if there are far more runs than pieces.
  static Parts find(const SyncStructure& index, const PieceMap& pieces, const Codes& codes);

  RunTable(Parts parts, const Codes& codes, u64 n);

  void search(std::span<BackwardTask> tasks) const;

 private:
  /// A code's runs are found by the cells that their `next` falls in.
  struct Letter {
    u64 first_cell, shift;
    u64 first_run, end_run;
  };

  [[nodiscard]] u64 step(const u32* cell, u64 rank) const;

  u64 n_;
  std::vector<Letter> letters_;
  Array<Run> runs_;   // A code's own stand between an empty run and an end.
  Array<u32> cells_;  // the last run that starts before each, or the empty one
};

}  // namespace sufsync::detail
