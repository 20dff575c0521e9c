// Finds patterns in the sync layout, by bisection of the suffix array.
#pragma once

#include "host/search/suffix_samples.hpp"

namespace sufsync::detail {

class Bisection : public Finder {
 public:
  Bisection(const SyncStructure& index, const Codes& codes, u64 patterns)
      : index_(index), codes_(codes), samples_(index, codes, patterns) {}

  [[nodiscard]] bool goes_forward() const override { return true; }
  void find(const Routines& routines, std::span<PatternSearch> patterns) const override;

 private:
  const SyncStructure& index_;
  const Codes& codes_;
  SuffixSamples samples_;
};

}  // namespace sufsync::detail
