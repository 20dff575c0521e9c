/// @file
/// Strings packed into words, and the paper's word-parallel operations on them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace sufsync {

/// A string over 0..sigma-1 (def:packed-representation). A symbol takes ceil(log2 sigma) bits, the
/// first is lowest, and none crosses a word. Invalid arguments throw Error.
class PackedString {
 public:
  /// Makes an empty string. `sigma` is the size of the alphabet, from 2 to 2^32.
  explicit PackedString(std::uint64_t sigma);
  /// Packs symbols, each of which must be below `sigma`.
  PackedString(std::span<const std::uint32_t> symbols, std::uint64_t sigma);

  /// Returns the size of the alphabet.
  [[nodiscard]] std::uint64_t sigma() const { return sigma_; }
  /// Returns the number of symbols.
  [[nodiscard]] std::uint64_t size() const { return size_; }
  /// Returns the bits that one symbol takes.
  [[nodiscard]] unsigned symbol_bits() const { return bits_; }
  /// Returns how many symbols fit in a word of 64 bits.
  [[nodiscard]] unsigned symbols_per_word() const { return per_word_; }

  /// Returns the string in words of this many bits, which is from symbol_bits() to 64.
  [[nodiscard]] std::vector<std::uint64_t> words(unsigned word_bits = 64) const;
  /// Returns the symbols, one in each entry.
  [[nodiscard]] std::vector<std::uint32_t> symbols() const;

  /// Returns `count` symbols from `at` on, packed. They must fit in a word.
  [[nodiscard]] std::uint64_t get(std::uint64_t at, unsigned count = 1) const;
  /// Appends `count` packed symbols.
  void append(std::uint64_t packed, unsigned count = 1);

  /// Returns the same symbols over an alphabet that is no smaller (th:alphabet-lifting).
  [[nodiscard]] PackedString lifted(std::uint64_t sigma) const;
  /// Returns the symbols in reverse order (th:string-reversal).
  [[nodiscard]] PackedString reversed() const;
  /// Replaces each symbol by its k digits in a base that is no larger, highest first
  /// (def:alphabet-map).
  [[nodiscard]] PackedString alphabet_map(std::uint64_t sigma) const;
  /// Replaces each symbol by k + 1 copies of the largest digit, a 0, its own k digits, and a 0
  /// (def:ext-alphabet-map).
  [[nodiscard]] PackedString extended_alphabet_map(std::uint64_t sigma) const;

  /// Compares the alphabets and the symbols.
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

/// Returns how many digits it takes to write every number below `count` in this base, which is at
/// least 2.
unsigned digits_for(std::uint64_t count, std::uint64_t base);

}  // namespace sufsync
