/// @file
/// Range count and range select in constant time (th:range-count-for-small-sum), 0-based.
#pragma once

#include <sufsync/index.hpp>

namespace sufsync {

/// Counts and selects, among a list of values, those that are at least a threshold.
///
/// It takes a few bits for each unit of the values' sum, and a few for each value and each power of
/// two up to the largest value. It is immutable, cheap to copy and safe to query from many threads.
/// Invalid arguments throw Error.
class RangeCounter {
 public:
  /// Indexes the values, whose sum must be at most 2^40.
  explicit RangeCounter(std::span<const std::uint64_t> values, unsigned threads = 0);

  /// Returns the number of values.
  [[nodiscard]] std::uint64_t size() const;
  /// Returns the memory that it takes.
  [[nodiscard]] std::uint64_t bytes() const;

  /// Counts the values among the first `end` that are at least the threshold.
  [[nodiscard]] std::uint64_t count(std::uint64_t end, std::uint64_t threshold) const;
  /// Returns the index of the r-th value that is at least the threshold, or npos if there is none.
  [[nodiscard]] std::uint64_t select(std::uint64_t r, std::uint64_t threshold) const;

  /// Answers a batch of count queries. All spans have one size, and the output may be either input.
  void count(std::span<const std::uint64_t> ends, std::span<const std::uint64_t> thresholds,
             std::span<std::uint64_t> counts, unsigned threads = 0) const;
  /// Answers a batch of select queries, in the same way.
  void select(std::span<const std::uint64_t> ranks, std::span<const std::uint64_t> thresholds,
              std::span<std::uint64_t> indexes, unsigned threads = 0) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace sufsync
