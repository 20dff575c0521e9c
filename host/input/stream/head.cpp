#include "host/input/stream/head.hpp"

#include <algorithm>

#include <sufsync/error.hpp>

#include "host/input/stream/lines.hpp"

namespace sufsync::detail {

Head::Head(Source& source, u64 most)
    : bytes_(as_text(source.peek(most))), is_whole_(bytes_.size() < most) {
  constexpr u64 most_lines = 2000;
  std::string_view text = bytes_;
  if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff")) {
    const u64 low = text.front() == '\xff' ? 0 : 1;
    for (u64 at = 2; at + 1 < text.size(); at += 2)
      narrowed_ += text[at + 1 - low] == 0 ? text[at + low] : '?';
    text = narrowed_;
  }
  while (!text.empty() && lines_.size() < most_lines) {
    while (text.starts_with("\xef\xbb\xbf")) text.remove_prefix(3);
    const auto end = static_cast<u64>(
        std::ranges::find_if(text, [](char c) { return c == '\n' || c == '\r'; }) - text.begin());
    if (const std::string_view line = trimmed(text.substr(0, end)); !line.empty())
      lines_.push_back(line);
    text.remove_prefix(min_of(end + 1, text.size()));
  }
  is_whole_ = is_whole_ && text.empty();
}

void refuse_unmarked_utf16(Source& source) {
  const std::span<const u8> bytes = source.peek(64);
  const u64 pairs = bytes.size() / 2;
  for (const u64 side : {0U, 1U}) {
    u64 alike = 0;
    for (u64 i = 0; i < pairs; ++i)
      alike += bytes[2 * i + side] == 0 && bytes[2 * i + 1 - side] != 0 ? 1U : 0U;
    if (pairs > 1 && alike == pairs)
      throw Error(source.name() +
                  ": the file looks like UTF-16 without a byte-order mark; save it as UTF-8");
  }
}

}  // namespace sufsync::detail
