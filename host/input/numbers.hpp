// Reads queries: whole numbers as text, raw or .npy.
#pragma once

#include <vector>

#include <sufsync/query_reader.hpp>

#include "host/base/notes.hpp"
#include "host/input/formats/npy.hpp"

namespace sufsync::detail {

/// A query must be below `limit`. `noun` says what it is, for messages.
struct NumberRange {
  const char* noun;
  u64 limit;
};

/// One word, such as an argument. Throws if it is not a whole number in range.
u64 parse_number(std::string_view word, NumberRange range);

/// Parses numbers that are separated by white space or commas. The list may stand in brackets.
std::vector<u64> parse_numbers(std::string_view words, NumberRange range);

class NumberReader {
 public:
  /// A .npy file is read as one, whatever the format.
  NumberReader(std::unique_ptr<Source> source, NumberFormat format, NumberRange range,
               Notes& notes);

  /// Appends the next numbers. False at the end. An error names the line, or the query if binary.
  bool read(std::vector<u64>& numbers);
  /// Of a .npy file.
  [[nodiscard]] const std::optional<std::vector<u64>>& shape() const { return shape_; }

 private:
  void parse_text(std::span<const u8> bytes, std::vector<u64>& numbers);
  bool read_binary(IntegerReader& binary, std::vector<u64>& numbers);
  void finish_word(std::vector<u64>& numbers);

  NumberRange range_;
  std::optional<IntegerReader> binary_;
  std::optional<std::vector<u64>> shape_;
  u64 count_ = 0;
  std::unique_ptr<Source> source_;  // of text
  std::string word_;                // the start of a number that goes on in the next bytes
  u64 line_ = 1;
  bool after_return_ = false;
};

}  // namespace sufsync::detail
