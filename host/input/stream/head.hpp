// The start of a file, from which its format is told.
#pragma once

#include <vector>

#include "host/input/stream/source.hpp"

namespace sufsync::detail {

class Head {
 public:
  /// Looks at the start of the source, without consuming any of it.
  explicit Head(Source& source, u64 most = u64{1} << 16);
  Head(const Head&) = delete;
  Head& operator=(const Head&) = delete;

  /// Returns the bytes as they are in the file.
  [[nodiscard]] std::string_view bytes() const { return bytes_; }
  /// The first lines that are not blank, trimmed. Those of UTF-16 are right as far as they are
  /// ASCII.
  [[nodiscard]] const std::vector<std::string_view>& lines() const { return lines_; }
  /// Whether the head is the whole file. If not, its last line may be cut short.
  [[nodiscard]] bool is_whole() const { return is_whole_; }

 private:
  std::string bytes_, narrowed_;
  std::vector<std::string_view> lines_;
  bool is_whole_;
};

/// Throws if every second byte is zero, as in UTF-16 without a byte-order mark. It only peeks.
void refuse_unmarked_utf16(Source& source);

}  // namespace sufsync::detail
