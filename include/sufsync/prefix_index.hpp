// Prefix rank, prefix select and prefix special rank (def:prefix-rank-and-select), 0-based.
#pragma once

#include <memory>

#include <sufsync/index.hpp>
#include <sufsync/packed_string.hpp>

namespace sufsync {

/// A string of at most a word, packed as the strings that it is asked about.
struct Prefix {
  std::uint64_t symbols = 0;
  unsigned length = 0;

  /// Throws Error if the string is longer than a word.
  static Prefix of(const PackedString& string);
};

/// A wavelet matrix over strings of one length. Immutable, cheap to copy and safe to query from
/// many threads. Invalid arguments throw Error, in a batch before any answer is written.
class PrefixIndex {
 public:
  /// The strings are joined, and each is `length` symbols: from 1 up to a word of them.
  PrefixIndex(const PackedString& strings, unsigned length, unsigned threads = 0);

  /// The number of strings.
  [[nodiscard]] std::uint64_t size() const;
  /// The memory that it takes.
  [[nodiscard]] std::uint64_t bytes() const;

  /// How many of the first `end` strings start with the prefix.
  [[nodiscard]] std::uint64_t rank(std::uint64_t end, Prefix prefix) const;
  /// Which string is the r-th that starts with the prefix, or npos.
  [[nodiscard]] std::uint64_t select(std::uint64_t r, Prefix prefix) const;
  /// How many strings before string j share its first `length` symbols. select() undoes it.
  [[nodiscard]] std::uint64_t special_rank(std::uint64_t j, unsigned length) const;

  /// All spans have one size, and the output may be the first. The backend is one of the CPU's.
  void rank(std::span<const std::uint64_t> ends, std::span<const Prefix> prefixes,
            std::span<std::uint64_t> counts, const QueryOptions& how = {}) const;
  void select(std::span<const std::uint64_t> ranks, std::span<const Prefix> prefixes,
              std::span<std::uint64_t> strings, const QueryOptions& how = {}) const;
  void special_rank(std::span<const std::uint64_t> strings, std::span<const unsigned> lengths,
                    std::span<std::uint64_t> ranks, const QueryOptions& how = {}) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace sufsync
