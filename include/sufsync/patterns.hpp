/// @file
/// Batches of patterns to search for.
#pragma once

#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <ranges>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <sufsync/options.hpp>

namespace sufsync {

/// A batch of patterns. Each is a string, or a range of unsigned symbols.
class Patterns {
 public:
  Patterns() = default;
  /// Copies a list of strings.
  Patterns(std::initializer_list<std::string_view> patterns) {
    for (const std::string_view pattern : patterns) add(pattern);
  }
  /// Copies any container of patterns, such as a `std::vector<std::string>`.
  template <std::ranges::range Container>
  requires std::ranges::range<std::ranges::range_value_t<Container>> Patterns(
      const Container& patterns) {
    for (const auto& pattern : patterns) add(pattern);
  }

  /// Makes room for this many patterns, with this many symbols in all.
  void reserve(std::size_t patterns, std::size_t symbols) {
    starts_.reserve(patterns + 1);
    symbols_.reserve(symbols);
  }

  /// Removes every pattern, and keeps the room.
  void clear() {
    symbols_.clear();
    starts_.resize(1);
  }

  /// Copies a pattern of bytes to the end.
  void add(std::string_view pattern) {
    add(std::span(reinterpret_cast<const unsigned char*>(pattern.data()), pattern.size()));
  }
  /// Copies a pattern of unsigned symbols to the end.
  template <std::ranges::range Symbols>
  requires std::unsigned_integral<std::ranges::range_value_t<Symbols>> &&
      (sizeof(std::ranges::range_value_t<Symbols>) <= 4) void add(const Symbols& pattern) {
    symbols_.insert(symbols_.end(), std::ranges::begin(pattern), std::ranges::end(pattern));
    starts_.push_back(symbols_.size());
  }

  /// Returns the number of patterns.
  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  /// Returns the number of symbols in all patterns.
  [[nodiscard]] std::size_t total_symbols() const { return symbols_.size(); }
  /// Returns the symbols of pattern `i`, which must be below size(). They are valid until the
  /// patterns change.
  [[nodiscard]] std::span<const std::uint32_t> operator[](std::size_t i) const {
    return std::span(symbols_).subspan(starts_[i], starts_[i + 1] - starts_[i]);
  }

 private:
  std::vector<std::uint32_t> symbols_;
  std::vector<std::size_t> starts_{0};
};

/// Returns the symbol that stands for an empty read of a file. It matches nothing, whereas an empty
/// pattern would match everywhere.
inline constexpr std::uint32_t empty_read(Content content) {
  return content == Content::tokens ? ~std::uint32_t{0} : 256;
}

/// Whether a pattern stands for an empty read.
inline constexpr bool is_empty_read(std::span<const std::uint32_t> pattern, Content content) {
  return pattern.size() == 1 && pattern[0] == empty_read(content);
}

/// Returns how many symbols a pattern has, which is 0 if it stands for an empty read.
inline constexpr std::uint64_t pattern_length(std::span<const std::uint32_t> pattern,
                                              Content content) {
  return is_empty_read(pattern, content) ? 0 : pattern.size();
}

/// Some of the patterns of a file.
struct PatternBatch {
  Patterns patterns;        ///< the patterns themselves
  std::uint64_t first = 0;  ///< how many patterns came before these
  /// The first word of each pattern's header; empty if the file has no headers.
  std::vector<std::string> headers;

  /// Returns a pattern's name: the first word of its header, or else its number.
  [[nodiscard]] std::string name(std::size_t i) const {
    return i < headers.size() && !headers[i].empty() ? headers[i] : std::to_string(first + i);
  }
};

/// Pairs of primers, each from its 5' end to its 3' end.
struct PrimerPairs {
  std::vector<std::string> names;  ///< the name of each pair
  Patterns forward;                ///< the forward primer of each
  Patterns reverse;                ///< the reverse primer of each

  /// Adds a pair. Throws UsageError unless both primers are of bases and IUPAC's codes.
  void add(std::string name, std::string_view forward_primer, std::string_view reverse_primer);
};

/// Reads a table of primers as `sufsync amplicons -i` does. Throws Error for a bad file.
PrimerPairs read_primers(const std::filesystem::path& path);

}  // namespace sufsync
