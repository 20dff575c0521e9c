/// @file
/// Prefix rank, prefix select and prefix special rank (def:prefix-rank-and-select), 0-based.
#pragma once

#include <memory>

#include <sufsync/index.hpp>
#include <sufsync/packed_string.hpp>

namespace sufsync {

/// A string that fits in one word. It is packed in the same way as the strings that it is compared
/// with.
struct Prefix {
  std::uint64_t symbols = 0;  ///< the packed symbols, the first lowest
  unsigned length = 0;        ///< how many there are

  /// Converts a packed string. Throws Error if that is longer than a word.
  static Prefix of(const PackedString& string);
};

/// A wavelet matrix over strings of one length. Immutable, cheap to copy and safe to query from
/// many threads. Invalid arguments throw Error, in a batch before any answer is written.
class PrefixIndex {
 public:
  /// Indexes strings that are joined into one. Each has `length` symbols, and must fit in a word.
  PrefixIndex(const PackedString& strings, unsigned length, unsigned threads = 0);

  /// Returns the number of strings.
  [[nodiscard]] std::uint64_t size() const;
  /// Returns the memory that the index takes.
  [[nodiscard]] std::uint64_t bytes() const;

  /// Counts the strings among the first `end` that start with the prefix.
  [[nodiscard]] std::uint64_t rank(std::uint64_t end, Prefix prefix) const;
  /// Returns the number of the r-th string that starts with the prefix, or npos if there is none.
  [[nodiscard]] std::uint64_t select(std::uint64_t r, Prefix prefix) const;
  /// Counts the strings before string j that share its first `length` symbols. select() undoes it.
  [[nodiscard]] std::uint64_t special_rank(std::uint64_t j, unsigned length) const;

  /// Answers a batch of rank queries. All spans have one size, and the output may be the first
  /// input. The backend must be one of the CPU's.
  void rank(std::span<const std::uint64_t> ends, std::span<const Prefix> prefixes,
            std::span<std::uint64_t> counts, const QueryOptions& how = {}) const;
  /// Answers a batch of select queries, in the same way.
  void select(std::span<const std::uint64_t> ranks, std::span<const Prefix> prefixes,
              std::span<std::uint64_t> strings, const QueryOptions& how = {}) const;
  /// Answers a batch of special rank queries, in the same way.
  void special_rank(std::span<const std::uint64_t> strings, std::span<const unsigned> lengths,
                    std::span<std::uint64_t> ranks, const QueryOptions& how = {}) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace sufsync
