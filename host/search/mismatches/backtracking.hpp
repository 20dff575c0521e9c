// Finds the hits of patterns with mismatches or IUPAC's codes. pass.hpp has the idea.
#pragma once

#include "host/search/mismatches/pass.hpp"

namespace sufsync::detail {

class MismatchSearch {
 public:
  MismatchSearch(const Search& search, const Patterns& patterns);

  /// Hands on every hit of these patterns once, on this thread, in an order that is the same each
  /// time. Returns false if `take` stopped it.
  bool run(Interval patterns, const TakeHits& take) const;

  [[nodiscard]] u64 strands() const { return strands_; }

 private:
  class Backtracker;

  void add_passes(const LoosePattern& pattern, u64 list, std::vector<Pass>& passes) const;

  const IndexData& index_;
  const Patterns& patterns_;
  const Routines& routines_;
  Matching matching_;
  u64 strands_, most_;
  const BackwardSearch* backward_;  // or null
  bool reads_text_;
};

}  // namespace sufsync::detail
