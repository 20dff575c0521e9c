// The table of compressions. A new one is a file in this folder and a row in table.cpp.
#pragma once

#include "host/input/stream/source.hpp"

namespace sufsync::detail {

struct Compression {
  std::string_view name;
  std::string_view extension;
  /// Whether the source starts as this kind does. It only peeks.
  bool (*starts)(Source& source);
  std::unique_ptr<Source> (*open)(std::unique_ptr<Source> source);
};

std::span<const Compression> compressions();

/// Decompresses the source if it starts as a row of the table does.
std::unique_ptr<Source> decompressed(std::unique_ptr<Source> source);

}  // namespace sufsync::detail
