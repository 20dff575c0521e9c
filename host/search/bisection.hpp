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

  /// As find(), but `matched` is the length of the longest prefix that occurs. That takes one
  /// bisection, where the longest suffix takes several.
  void find_forward(const Routines& routines, std::span<PatternSearch> patterns) const;

 private:
  const SyncStructure& index_;
  const Codes& codes_;
  SuffixSamples samples_;
};

/// Takes each pattern with its codes in reverse order. Its longest suffix is then what a bisection
/// finds at once. It gives ranks only for a pattern that occurs whole.
class MirroredBisection : public Finder {
 public:
  explicit MirroredBisection(std::shared_ptr<const Bisection> bisection)
      : bisection_(std::move(bisection)) {}

  void find(const Routines& routines, std::span<PatternSearch> patterns) const override;

 private:
  std::shared_ptr<const Bisection> bisection_;
};

}  // namespace sufsync::detail
