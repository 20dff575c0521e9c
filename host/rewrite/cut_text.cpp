#include "host/rewrite/cut_text.hpp"

#include "host/input/formats/json_escapes.hpp"

namespace sufsync::detail {
namespace {

/// Moves through a JSON string by the bytes that it stands for.
class StringCursor {
 public:
  StringCursor(std::string_view line, u64 start) : line_(line), at_(start) {}

  /// Returns the place in the line of this byte of the text.
  u64 move_to(u64 offset) {
    while (offset_ < offset && at_ < line_.size()) {
      const std::string_view most = line_.substr(at_, offset - offset_);
      const u64 plain = min_of(most.find('\\'), most.size());
      const auto [written, meant] =
          plain != 0 ? std::pair(plain, plain) : escape_sizes(line_.substr(at_));
      at_ = min_of(at_ + written, line_.size());
      offset_ += meant;
    }
    return at_;
  }

 private:
  /// Returns the bytes that the escape at the start takes, and the bytes of UTF-8 that it stands
  /// for.
  static std::pair<u64, u64> escape_sizes(std::string_view text) {
    if (!text.starts_with("\\u")) return {2, 1};
    if (is_surrogate_pair(text)) return {12, 4};
    const u32 code = escaped_code(text);
    return {6, code < 0x80 ? 1 : (code < 0x800 ? 2 : 3)};
  }

  std::string_view line_;
  u64 at_, offset_ = 0;
};

void append_list_without(std::string_view line, u64 start, std::span<const Interval> spans,
                         std::string& to) {
  constexpr std::string_view digits = "0123456789";
  const u64 close = min_of(line.find(']', start), line.size());
  u64 at = min_of(line.find_first_of(digits, start), close);
  to += line.substr(0, at);
  std::string_view comma;  // with its spaces, as it follows the last token that was kept
  for (u64 token = 0; at < close; ++token) {
    const u64 end = min_of(line.find_first_not_of(digits, at), close);
    const u64 next = min_of(line.find_first_of(digits, end), close);
    while (!spans.empty() && spans.front().end <= token) spans = spans.subspan(1);
    if (spans.empty() || token < spans.front().begin) {
      (to += comma) += line.substr(at, end - at);
      comma = line.substr(end, next - end);
    }
    at = next;
    if (next == close) to += line.substr(end, close - end);
  }
  to += line.substr(close);
}

}  // namespace

void append_without(std::string_view line, std::span<const TextPiece> pieces, bool is_json,
                    std::span<const Interval> spans, std::string& to) {
  if (is_json && line.substr(pieces[0].start).starts_with('['))
    return append_list_without(line, pieces[0].start, spans, to);
  StringCursor cursor(line, pieces[0].start + 1);
  const auto place_of = [&](u64 offset) {
    return is_json ? cursor.move_to(offset - pieces[0].first) : pieces[0].start + offset;
  };
  u64 done = 0;
  for (const Interval span : spans) {
    while (pieces.size() > 1 && pieces[1].first <= span.begin) {
      pieces = pieces.subspan(1);
      cursor = StringCursor(line, pieces[0].start + 1);
    }
    to += line.substr(done, place_of(span.begin) - done);
    done = place_of(span.end);
  }
  to += line.substr(done);
}

}  // namespace sufsync::detail
