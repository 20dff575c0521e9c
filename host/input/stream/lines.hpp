// Reads lines that end in LF, CRLF or CR. A long line comes in *fragments*, so it may be of any
// length.
#pragma once

#include <functional>

#include <sufsync/error.hpp>

#include "host/input/stream/source.hpp"

namespace sufsync::detail {

inline constexpr std::string_view blanks = " \t\v\f";
inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\v' || c == '\f'; }
inline std::string_view trimmed_left(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  return text;
}
inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return trimmed_left(text);
}

/// A fault of one line, after which the next can still be read.
struct BadLine : Error {
  using Error::Error;
};

class LineReader {
 public:
  /// A line's first fragment is the whole line, or has at least this many bytes.
  static constexpr u64 least_fragment = u64{1} << 14;

  /// A byte-order mark is dropped from any line's start, where joining two files leaves one, unless
  /// `keeps_marks`. The bytes that offsets count are appended to `copy`, as they are read.
  explicit LineReader(std::unique_ptr<Source> source, Slice slice = {}, bool keeps_marks = false,
                      std::string* copy = nullptr);

  // Each of these gives text that is valid until the next call.

  /// The first fragment of the next line, or nothing at the end of the file. What is left of the
  /// current line is passed over.
  std::optional<std::string_view> next_line();
  /// The next fragment of the current line, if it has one.
  std::optional<std::string_view> more() { return in_line_ ? next_fragment() : std::nullopt; }
  /// All of the next line, which is refused if it has more than `most` bytes. While a long line is
  /// joined, `grows` is told its size so far.
  std::optional<std::string_view> whole_line(u64 most, const std::function<void(u64)>& grows = {});

  [[nodiscard]] const std::string& name() const { return source_->name(); }
  /// Returns the current line's number, counting from 1.
  [[nodiscard]] u64 line_number() const { return line_; }
  /// Returns the place where the current line starts.
  [[nodiscard]] Bookmark bookmark() const { return {line_offset_, line_ - 1}; }
  /// The offset of the current line's first fragment, which a byte-order mark may precede.
  [[nodiscard]] u64 text_offset() const { return text_offset_; }
  /// The offset after the current line and its end, once it has been read whole.
  [[nodiscard]] u64 end_offset() const {
    return offset_ - rest_.size() + u64{after_return_ && rest_.starts_with('\n')};
  }
  /// Such as "a.fa, line 3".
  [[nodiscard]] std::string place() const { return name() + ", line " + std::to_string(line_); }
  /// Frees the room of a long line. The line that it gave last is then no longer valid.
  void shrink() { std::string().swap(joined_); }

  /// Throws BadLine.
  [[noreturn]] void refuse(const std::string& why) const;

 private:
  /// Reads more input, and returns false at its end. Otherwise `rest_` is not empty, and does not
  /// start within a line end.
  bool fill();
  std::optional<std::string_view> next_fragment();

  std::unique_ptr<Source> source_;
  std::string_view rest_;
  std::string joined_;
  u64 offset_, end_;  // of the end of rest_, and of the slice
  u64 line_, line_offset_ = 0, text_offset_ = 0;
  u64 next_feed_ = 0, next_return_ = 0;  // Their offsets, or offset_ if rest_ has none.
  bool keeps_marks_;
  std::string* copy_;
  bool in_line_ = false, after_return_ = false;
};

}  // namespace sufsync::detail
