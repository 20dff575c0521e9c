/// @file
/// The paper's reductions, as working adapters. Their queries mean what those of Index and
/// PrefixIndex do, and take batches in the same way. The two forward reductions are
/// PrefixStructure::wavelet.
#pragma once

#include <sufsync/prefix_index.hpp>

namespace sufsync {

/// Turns a sequence of strings into one text (def:seq-to-string). Each string is reversed, and is
/// followed by the symbol 2 * sigma and by its number, written in the digits from sigma up.
/// `strings` has them joined, and each has `length` symbols.
PackedString sequence_to_string(const PackedString& strings, unsigned length);

/// Prefix select by one SA query (lm:reduce-prefix-select-to-sa), and prefix special rank by one
/// ISA query (lm:reduce-prefix-special-rank-to-isa), on an Index of sequence_to_string.
class PrefixQueriesByIndex {
 public:
  /// Indexes the strings. It makes a table over all prefixes, so sigma^length may be at most the
  /// number of strings, or 2^20.
  PrefixQueriesByIndex(PackedString strings, unsigned length, const BuildOptions& options = {});

  /// Returns the index of the text.
  [[nodiscard]] const Index& index() const { return index_; }
  /// Returns the half-open range of ranks of the suffixes that stand for strings with this prefix
  /// (pr:seq-to-str-range-beg-and-range-end).
  [[nodiscard]] std::pair<std::uint64_t, std::uint64_t> range(Prefix prefix) const;

  /// As PrefixIndex::select.
  [[nodiscard]] std::uint64_t select(std::uint64_t r, Prefix prefix) const;
  /// As PrefixIndex::special_rank.
  [[nodiscard]] std::uint64_t special_rank(std::uint64_t j, unsigned length) const;
  /// @overload
  void select(std::span<const std::uint64_t> ranks, std::span<const Prefix> prefixes,
              std::span<std::uint64_t> strings, const QueryOptions& how = {}) const;
  /// @overload
  void special_rank(std::span<const std::uint64_t> strings, std::span<const unsigned> lengths,
                    std::span<std::uint64_t> ranks, const QueryOptions& how = {}) const;

 private:
  PackedString strings_;
  unsigned length_;
  std::vector<std::pair<std::uint64_t, std::uint64_t>> ranges_;
  Index index_;
  std::uint64_t block_;  ///< symbols of the text for each string
};

/// SA and ISA of any text, by one query to an Index of a binary one
/// (lm:general-suffix-array-alphabet-reduction,
/// lm:general-inverse-suffix-array-alphabet-reduction).
class BinaryIndex {
 public:
  /// Indexes the text, written in binary.
  explicit BinaryIndex(const PackedString& text, const BuildOptions& options = {});

  /// Returns the index of the binary text.
  [[nodiscard]] const Index& index() const { return index_; }
  /// Returns the length of the original text.
  [[nodiscard]] std::uint64_t size() const { return size_; }

  /// As Index::sa, for the original text.
  [[nodiscard]] std::uint64_t sa(std::uint64_t rank) const;
  /// As Index::isa, for the original text.
  [[nodiscard]] std::uint64_t isa(std::uint64_t position) const;
  /// @overload
  void sa(std::span<const std::uint64_t> ranks, std::span<std::uint64_t> positions,
          const QueryOptions& how = {}) const;
  /// @overload
  void isa(std::span<const std::uint64_t> positions, std::span<std::uint64_t> ranks,
           const QueryOptions& how = {}) const;

 private:
  Index index_;
  std::uint64_t size_, block_;
};

/// Prefix queries over any alphabet, by one query to a PrefixIndex of binary strings
/// (th:general-prefix-select-alphabet-reduction,
/// th:general-prefix-special-rank-alphabet-reduction).
class BinaryPrefixIndex {
 public:
  /// Indexes the strings, written in binary. The arguments are those of PrefixIndex.
  BinaryPrefixIndex(const PackedString& strings, unsigned length, unsigned threads = 0);

  /// Returns the index of the binary strings.
  [[nodiscard]] const PrefixIndex& index() const { return index_; }

  /// As PrefixIndex::select.
  [[nodiscard]] std::uint64_t select(std::uint64_t r, Prefix prefix) const;
  /// As PrefixIndex::special_rank.
  [[nodiscard]] std::uint64_t special_rank(std::uint64_t j, unsigned length) const;
  /// @overload
  void select(std::span<const std::uint64_t> ranks, std::span<const Prefix> prefixes,
              std::span<std::uint64_t> strings, const QueryOptions& how = {}) const;
  /// @overload
  void special_rank(std::span<const std::uint64_t> strings, std::span<const unsigned> lengths,
                    std::span<std::uint64_t> ranks, const QueryOptions& how = {}) const;

 private:
  std::uint64_t sigma_;
  unsigned length_;
  PrefixIndex index_;
};

}  // namespace sufsync
