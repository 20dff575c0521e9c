// Finds patterns in the walk layout, from their last symbol to their first.
#pragma once

#include "host/layouts/common/structure.hpp"

namespace sufsync::detail {

class BackwardSearch : public Finder {
 public:
  /// Finds the ranks of every string of as many codes as this many patterns pay for.
  BackwardSearch(const WalkView& view, const Codes& codes, u64 patterns);

  void find(const Routines& routines, std::span<const Sought> patterns) const override;

 private:
  /// Takes codes off the pattern's end, and returns the entry that has their ranks.
  [[nodiscard]] const Interval* take(std::span<const u32>& codes) const;

  const WalkView& view_;
  u64 base_;
  std::vector<Array<Interval>> tables_;  // for strings of 1, 2, ... codes
};

}  // namespace sufsync::detail
