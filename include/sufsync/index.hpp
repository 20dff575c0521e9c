#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <sufsync/options.hpp>

namespace sufsync {

namespace detail {
struct IndexData;
}

inline constexpr std::uint64_t max_text_size = std::uint64_t{1} << 40;

/// The answer where there is none.
inline constexpr std::uint64_t npos = ~std::uint64_t{0};

struct Info {
  std::uint64_t n = 0;
  std::uint64_t sigma = 0;  ///< distinct symbols, without the record separator
  std::uint64_t records = 0;
  Layout layout = Layout::sync;
  PrefixStructure prefix = PrefixStructure::automatic;  ///< stays so in the walk layout
  Only only = Only::both;
  unsigned tau = 0;     ///< 0 in the walk layout
  unsigned stride = 0;  ///< 0 in the sync layout
  unsigned format_version = 0;
  std::uint64_t bytes = 0;     ///< of the file
  double bits_per_symbol = 0;  ///< of the file; 0 for an empty text
  std::uint64_t packed_text_bits = 0;
  /// What any SA or ISA index needs on some text of this n and sigma. A repetitive one can take
  /// less.
  double worst_case_bound_bits = 0;
  std::vector<std::pair<std::string, std::uint64_t>> parts;  ///< they add up to `bytes`
};

/// The suffix array and inverse suffix array of a text. Everything is 0-based, with no sentinel.
/// Immutable, cheap to copy, and safe to query from many threads. Failures throw Error.
class Index {
 public:
  static Index build(std::span<const std::uint8_t> text, const BuildOptions& options = {});
  static Index build(std::span<const std::uint16_t> text, const BuildOptions& options = {});
  static Index build(std::span<const std::uint32_t> text, const BuildOptions& options = {});

  /// As `sufsync build` reads them. "-" is standard input.
  static Index build_from_files(std::span<const std::filesystem::path> inputs,
                                const BuildOptions& options = {});

  static Index open(const std::filesystem::path& path, const OpenOptions& options = {});

  /// Replaces an index at `path` atomically, and any other file only if built with `force`.
  void save(const std::filesystem::path& path) const;

  /// Checks every answer against the files that the index was built from. Throws if one is wrong.
  void verify(std::span<const std::filesystem::path> inputs, const Progress& progress = {}) const;

  /// n, the number of symbols and of suffixes.
  [[nodiscard]] std::uint64_t size() const;
  [[nodiscard]] Info info() const;

  /// Where the suffix of this rank starts.
  [[nodiscard]] std::uint64_t sa(std::uint64_t rank) const;
  /// The rank of the suffix that starts here.
  [[nodiscard]] std::uint64_t isa(std::uint64_t position) const;

  /// Answer k belongs to query k. The output has the input's size, and may be the input itself. A
  /// query out of range throws RangeError before any answer is written.
  void sa(std::span<const std::uint64_t> ranks, std::span<std::uint64_t> positions,
          const QueryOptions& how = {}) const;
  void isa(std::span<const std::uint64_t> positions, std::span<std::uint64_t> ranks,
           const QueryOptions& how = {}) const;

  /// An answer that needs more than 32 bits throws, before any answer is written.
  void sa(std::span<const std::uint32_t> ranks, std::span<std::uint32_t> positions,
          const QueryOptions& how = {}) const;
  void isa(std::span<const std::uint32_t> positions, std::span<std::uint32_t> ranks,
           const QueryOptions& how = {}) const;

  /// For the library's own use.
  explicit Index(std::shared_ptr<const detail::IndexData> data) : data_(std::move(data)) {}
  [[nodiscard]] const detail::IndexData& data() const { return *data_; }

 private:
  std::shared_ptr<const detail::IndexData> data_;
};

}  // namespace sufsync
