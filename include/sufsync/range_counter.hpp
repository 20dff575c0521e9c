// Range count and range select in constant time (th:range-count-for-small-sum), 0-based.
#pragma once

#include <sufsync/index.hpp>

namespace sufsync {

/// Takes a few bits for each unit of the values' sum, and for each value and power of two up to the
/// largest. Immutable, cheap to copy and safe to query from many threads. Invalid arguments throw
/// Error.
class RangeCounter {
 public:
  /// The values sum to at most 2^40.
  explicit RangeCounter(std::span<const std::uint64_t> values, unsigned threads = 0);

  /// The number of values, and the memory that it takes.
  [[nodiscard]] std::uint64_t size() const;
  [[nodiscard]] std::uint64_t bytes() const;

  /// How many of the first `end` values are at least the threshold.
  [[nodiscard]] std::uint64_t count(std::uint64_t end, std::uint64_t threshold) const;
  /// Which value is the r-th that is at least the threshold, or npos.
  [[nodiscard]] std::uint64_t select(std::uint64_t r, std::uint64_t threshold) const;

  /// All spans have one size, and the output may be either input.
  void count(std::span<const std::uint64_t> ends, std::span<const std::uint64_t> thresholds,
             std::span<std::uint64_t> counts, unsigned threads = 0) const;
  void select(std::span<const std::uint64_t> ranks, std::span<const std::uint64_t> thresholds,
              std::span<std::uint64_t> indexes, unsigned threads = 0) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace sufsync
