/// @file
/// Reads ranks and positions from files.
#pragma once

#include <sufsync/index.hpp>

namespace sufsync {

/// How a file holds whole numbers: as text, raw and little-endian, or as NumPy's .npy.
enum class NumberFormat { text, u32, u64, npy };

/// Reads ranks or positions as `sufsync sa` does. Each call throws Error for one that is malformed
/// or out of range.
class QueryReader {
 public:
  /// Queries must be below `limit`. `noun` is what they are called in messages, such as "rank".
  QueryReader(std::string noun, std::uint64_t limit, const Notice& notice = {});
  QueryReader(const QueryReader&) = delete;
  QueryReader& operator=(const QueryReader&) = delete;
  ~QueryReader();

  /// Parses numbers that are separated by white space or commas.
  [[nodiscard]] std::vector<std::uint64_t> parse(std::string_view words) const;
  /// Parses a range A:B, in which either end may be left out.
  [[nodiscard]] Interval parse_range(std::string_view range) const;

  /// Starts on a file. A .npy file is read as one, whatever the format.
  void open(const std::filesystem::path& path, NumberFormat format = NumberFormat::text);
  /// Appends some more of the open file's numbers. Returns false at its end.
  bool read(std::vector<std::uint64_t>& numbers);
  /// Returns the open file's shape, if it is a .npy file.
  [[nodiscard]] std::optional<std::vector<std::uint64_t>> shape() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace sufsync
