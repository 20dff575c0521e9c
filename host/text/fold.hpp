// Folds text, so that a search does not see capitals, spacing or how a letter is composed.
//
// The folded form is NFKC(casefold(NFKC(text))), with each run of white space as one space. Bytes
// that are not UTF-8 stay as they are.
#pragma once

#include <string>
#include <vector>

#include <sufsync/patterns.hpp>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// Returns the version of Unicode that it folds by, such as "15.0.0".
std::string_view unicode_version();

/// The result does not depend on how a text is cut into parts.
class TextFolding {
 public:
  /// Returns the next folded bytes, which are valid until the next call.
  std::string_view add(std::string_view part);
  /// Returns the last ones, and starts on another text.
  std::string_view finish();

 private:
  /// Returns the bytes at the end that may start a letter.
  std::string_view take(std::string_view text, bool is_last);
  /// Folds the bytes that are ASCII, and copies the others.
  void put(std::string_view text);
  /// Folds the letters that are held.
  void put_cluster();

  std::string out_;
  std::string unread_;
  std::vector<std::int32_t> cluster_;  // a letter, and those that may combine with it
  bool after_space_ = false;
};

/// Returns the patterns folded, or nothing if that changes none. One that is not of bytes stays.
std::optional<Patterns> folded(const Patterns& patterns);

}  // namespace sufsync::detail
