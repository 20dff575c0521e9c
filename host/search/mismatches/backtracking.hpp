// Finds the hits of patterns with mismatches or IUPAC's codes. pass.hpp has the idea.
#pragma once

#include "host/search/mismatches/pass.hpp"

namespace sufsync::detail {

class MismatchSearch {
 public:
  /// Throws for options that the index or the backend cannot meet.
  MismatchSearch(const IndexData& index, const Patterns& patterns, bool both_strands,
                 const QueryOptions& how);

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
  std::shared_ptr<const Finder> finder_;
  bool has_steps_, reads_text_;
  std::vector<u32> all_codes_;  // but the separator's
  double entropy_;
};

}  // namespace sufsync::detail
