// JSON's escapes of the form \uXXXX.
#pragma once

#include <charconv>
#include <string_view>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// Returns the code of such an escape at the start of the text, or 0 if there is none.
inline u32 escaped_code(std::string_view text) {
  u32 code = 0;
  if (text.size() < 6 || !text.starts_with("\\u")) return 0;
  return std::from_chars(&text[2], &text[2] + 4, code, 16).ptr == &text[2] + 4 ? code : 0;
}

/// Whether the text starts with two such escapes that name one letter together.
inline bool is_surrogate_pair(std::string_view text) {
  return escaped_code(text) >> 10 == 0xd800 >> 10 &&
         escaped_code(text.substr(6)) >> 10 == 0xdc00 >> 10;
}

}  // namespace sufsync::detail
