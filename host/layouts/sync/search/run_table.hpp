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

  /// `pieces` cuts the ranks about where runs end. Null if there are far more runs than pieces.
  static std::shared_ptr<const RunTable> make(const SyncStructure& index, const PieceMap& pieces,
                                              const Codes& codes);

  void search(std::span<BackwardTask> tasks) const;

  struct Run {
    U40 rank, next;
  };

  /// From runs in order of rank. That of the last suffix has a `next` of n.
  RunTable(std::vector<std::vector<Run>> parts, const Codes& codes, u64 n);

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
