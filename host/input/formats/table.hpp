// The table of input formats. A new one is a value of Format, a file in this folder and a row in
// table.cpp, from which the help and the index file take it too.
#pragma once

#include "host/input/formats/reading.hpp"

namespace sufsync::detail {

struct InputFormat {
  Format format;
  u64 file_value;
  std::string_view name;
  Content content;
  bool takes_separator;
  /// The extensions that mean this format whatever a file starts with, unless the file is well
  /// formed in another format.
  std::string_view extensions;
  /// The extensions that mean this format only if the file also starts as this format does.
  std::string_view hints;
  Likeness (*likeness)(const Head& head);  // or null
  void (*read)(std::unique_ptr<Source> source, const Reading& reading);
};

std::span<const InputFormat> input_formats();
const InputFormat& input_format(Format format);

/// Returns the name of a format that inputs turned out to have (Origin::found).
inline std::string_view found_name(Format found) {
  return found == Format::automatic ? "mixed" : name(found);
}

/// The format of a decompressed file under these rules, which is never Format::automatic. It only
/// peeks.
const InputFormat& detect_format(Source& source, const InputRules& rules, Notes& notes);

}  // namespace sufsync::detail
