// A run-length BWT, which a large batch of searches makes in memory for an index that stores none.
//
// A step of backward search, to the first rank of a code whose next (bwt_runs.hpp) is not below
// some rank, is a search among that code's runs. Bisection reads the text several times for each
// pattern; this never does.
#pragma once

#include "host/layouts/sync/search/bwt_runs.hpp"

namespace sufsync::detail {

class RunTable {
 public:
  /// Whether making it takes less time than it saves this many patterns.
  static bool pays(const PieceMap& pieces, u64 patterns);

  RunTable(BwtRuns parts, const Codes& codes, u64 n);

  void search(std::span<BackwardTask> tasks) const;

 private:
  using Run = BwtRun;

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
