// Reads queries: whole numbers as text, or raw.
#pragma once

#include <vector>

#include "host/input/stream/source.hpp"

namespace sufsync::detail {

enum class NumberFormat { text, u32, u64 };

/// A query must be below `limit`. `noun` says what it is, for messages.
struct NumberRange {
  const char* noun;
  u64 limit;
};

/// One word, such as an argument. Throws if it is not a whole number in range.
u64 parse_number(std::string_view word, NumberRange range);

/// Words apart by white space or commas.
std::vector<u64> parse_numbers(std::string_view words, NumberRange range);

class NumberReader {
 public:
  NumberReader(std::unique_ptr<Source> source, NumberFormat format, NumberRange range);

  /// Appends the next numbers. False at the end. An error names the line, or the query if raw.
  bool read(std::vector<u64>& numbers);

 private:
  void parse_text(std::span<const u8> bytes, std::vector<u64>& numbers);
  void parse_raw(std::span<const u8> bytes, std::vector<u64>& numbers);
  void finish_word(std::vector<u64>& numbers);

  std::unique_ptr<Source> source_;
  NumberFormat format_;
  NumberRange range_;
  std::string word_;  // the start of a number that goes on in the next bytes
  u64 line_ = 1;
  bool after_return_ = false;
  u64 count_ = 0;
};

}  // namespace sufsync::detail
