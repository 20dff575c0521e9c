// Samples of the suffix array: the first symbols of every so many suffixes, in sorted order. They
// spare a bisection its first steps.
#pragma once

#include "host/layouts/sync/sync_structure.hpp"
#include "host/search/finder.hpp"

namespace sufsync::detail {

class SuffixSamples {
 public:
  /// Reads the samples from the index, in parallel. It takes as many as is worth it for this many
  /// patterns.
  SuffixSamples(const SyncStructure& index, const Codes& codes, u64 patterns);

  struct Span {
    u64 low, high;                // The pattern's ranks lie in low..high.
    u64 low_shared, high_shared;  // symbols that it shares with the suffixes just outside
  };
  [[nodiscard]] std::vector<Span> spans_of(std::span<const PatternSearch> patterns) const;

 private:
  [[nodiscard]] Span span_from(u64 first, u64 least, u64 used) const;

  u64 n_, width_, length_, step_;
  Array<u64> keys_;
  std::vector<Keyed>
      short_keys_;  // the number and length of each suffix that is shorter than a key
};

}  // namespace sufsync::detail
