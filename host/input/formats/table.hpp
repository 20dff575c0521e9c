// The table of input formats. A new one is a value of Format, a file in this folder and a row in
// table.cpp, from which the help and the index file take it too.
#pragma once

#include "host/input/formats/reading.hpp"

namespace sufsync::detail {

struct InputFormat {
  Format format;
  u64 file_value;
  std::string_view name;
  u64 symbol_bytes;
  bool decompresses;
  bool is_sequence;             // Its letters are upper-cased, and so are patterns.
  std::string_view extensions;  // that Format::automatic takes for it, each followed by a space
  /// Adds the source's records to the text.
  void (*read)(std::unique_ptr<Source> source, const Reading& reading);
};

/// Format::automatic is the first, and reads what no other claims.
std::span<const InputFormat> input_formats();

const InputFormat& input_format(Format format);

/// The format that a file's name stands for, with or without the extension of a compression.
const InputFormat& format_by_name(const std::filesystem::path& path);

}  // namespace sufsync::detail
