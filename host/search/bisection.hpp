// Finds patterns by bisection of the suffix array, in an index that has no BWT. It needs no
// preparation, and so suits a few searches.
#pragma once

#include "host/search/suffix_samples.hpp"

namespace sufsync::detail {

class Bisection : public Finder {
 public:
  Bisection(const SyncStructure& index, const Codes& codes, u64 patterns)
      : index_(index), codes_(codes), samples_(index, codes, patterns) {}

  void find(const Routines& routines, std::span<PatternSearch> patterns) const override;

 private:
  /// As find(), but `matched` is the length of the longest prefix that occurs.
  void find_forward(const Routines& routines, std::span<PatternSearch> patterns) const;

  const SyncStructure& index_;
  const Codes& codes_;
  SuffixSamples samples_;
};

}  // namespace sufsync::detail
