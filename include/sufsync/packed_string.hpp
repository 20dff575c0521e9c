// Strings packed into words, and the paper's word-parallel operations on them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace sufsync {

/// A string over 0..sigma-1 (def:packed-representation). A symbol takes ceil(log2 sigma) bits, the
/// first is lowest, and none crosses a word. Invalid arguments throw Error.
class PackedString {
 public:
  /// sigma is from 2 to 2^32.
  explicit PackedString(std::uint64_t sigma);
  PackedString(std::span<const std::uint32_t> symbols, std::uint64_t sigma);

  [[nodiscard]] std::uint64_t sigma() const { return sigma_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] unsigned symbol_bits() const { return bits_; }
  [[nodiscard]] unsigned symbols_per_word() const { return per_word_; }

  /// The representation in words of this many bits, from symbol_bits() to 64.
  [[nodiscard]] std::vector<std::uint64_t> words(unsigned word_bits = 64) const;
  /// One to an entry.
  [[nodiscard]] std::vector<std::uint32_t> symbols() const;

  /// Up to a word of symbols, packed.
  [[nodiscard]] std::uint64_t get(std::uint64_t at, unsigned count = 1) const;
  /// Adds that many to the end.
  void append(std::uint64_t packed, unsigned count = 1);

  /// The same symbols over an alphabet that is no smaller (th:alphabet-lifting).
  [[nodiscard]] PackedString lifted(std::uint64_t sigma) const;
  /// th:string-reversal.
  [[nodiscard]] PackedString reversed() const;
  /// Each symbol as its k digits in a base that is no larger, highest first (def:alphabet-map).
  [[nodiscard]] PackedString alphabet_map(std::uint64_t sigma) const;
  /// Each symbol as k + 1 largest digits, 0, its k digits and 0 (def:ext-alphabet-map).
  [[nodiscard]] PackedString extended_alphabet_map(std::uint64_t sigma) const;

  bool operator==(const PackedString&) const = default;

 private:
  void append_valid(std::uint64_t packed, unsigned count);
  template <class Image>
  PackedString mapped(std::uint64_t sigma, unsigned length, bool backward,
                      const Image& image) const;

  std::uint64_t sigma_;
  unsigned bits_, per_word_;
  std::uint64_t size_ = 0;
  std::vector<std::uint64_t> words_;
};

/// The digits that hold every number below `count` in this base, which is at least 2.
unsigned digits_for(std::uint64_t count, std::uint64_t base);

}  // namespace sufsync
