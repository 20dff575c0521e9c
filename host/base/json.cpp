#include "host/base/json.hpp"

#include <utf8proc.h>

#include <algorithm>

#include "host/base/message.hpp"

namespace sufsync::detail {

std::string json_of(std::string_view text) {
  const auto is_plain = [](char letter) {
    return static_cast<u8>(letter - ' ') < 0x60 && letter != '"' && letter != '\\';
  };
  std::string json;
  json.reserve(text.size() + 2);
  json += '"';
  for (;;) {
    const auto plain = static_cast<u64>(std::ranges::find_if_not(text, is_plain) - text.begin());
    json += text.substr(0, plain);
    text.remove_prefix(plain);
    if (text.empty()) return std::move(json += '"');
    std::int32_t letter = 0;
    const auto size =
        utf8proc_iterate(reinterpret_cast<const u8*>(text.data()), std::ssize(text), &letter);
    if (size < 0) letter = 0xdc00 + static_cast<u8>(text[0]);
    if (const u64 at = std::string_view("\"\\\n\r\t").find(text[0]); at != std::string_view::npos) {
      json += {'\\', "\"\\nrt"[at]};
    } else if (size < 0 || letter < 0xa0 || letter == 0x2028 ||
               letter == 0x2029) {  // Some end a line.
      json += "\\u" + hexadecimal(static_cast<u64>(letter)).substr(12);
    } else {
      json += text.substr(0, static_cast<u64>(size));
    }
    text.remove_prefix(size < 0 ? 1 : static_cast<u64>(size));
  }
}

}  // namespace sufsync::detail
