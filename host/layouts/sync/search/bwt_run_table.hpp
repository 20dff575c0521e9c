// A run-length BWT that a large batch of searches makes in memory, for an index that stores none.
//
// A step of backward search with code c takes rank x to the first rank r of c with next(r) >= x
// (bwt_runs.hpp). That is a search among the runs of c. Unlike bisection of the suffix array, it
// never reads the text.
#pragma once

#include "host/layouts/sync/search/bwt_runs.hpp"

namespace sufsync::detail {

class BwtRunTable {
 public:
  /// Whether making the table takes less time than it saves for this many patterns.
  static bool pays(const PieceMap& pieces, u64 patterns);

  BwtRunTable(BwtRuns parts, const Codes& codes, u64 n);

  void search(std::span<BackwardTask> tasks) const;

 private:
  /// The rows are cut into equal cells for each code, and a run is found by the cell that its
  /// `next` falls in.
  struct Letter {
    u64 first_cell, shift;
    u64 first_run, end_run;
  };

  [[nodiscard]] u64 step(const u32* cell, u64 rank) const;

  u64 n_;
  std::vector<Letter> letters_;
  Array<BwtRun> runs_;  // The runs of each code stand between an empty run and an end marker.
  Array<u32> cells_;    // for each cell, the last run that starts before it, or the empty one
};

}  // namespace sufsync::detail
