// Lines that end in LF, CRLF or CR, in pieces, so that one may be of any length.
#pragma once

#include <algorithm>
#include <utility>

#include <sufsync/error.hpp>

#include "host/input/stream/source.hpp"

namespace sufsync::detail {

class LineReader {
 public:
  struct Piece {
    std::string_view text;
    bool ends_line;
  };

  explicit LineReader(std::unique_ptr<Source> source) : source_(as_utf8(std::move(source))) {}

  /// Nothing at the end of the file. The text is valid until the next call.
  std::optional<Piece> next() {
    while (rest_.empty() || (after_return_ && rest_.front() == '\n')) {
      if (!rest_.empty()) {
        rest_.remove_prefix(1);
        after_return_ = false;
        continue;
      }
      const std::span<const u8> bytes = source_->next();
      if (bytes.empty())
        return std::exchange(in_line_, false) ? std::optional<Piece>({{}, true}) : std::nullopt;
      rest_ = {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
      has_returns_ = rest_.find('\r') != std::string_view::npos;
    }
    line_ += in_line_ ? 0 : 1;
    const u64 end =
        has_returns_ ? static_cast<u64>(std::ranges::find_if(
                                            rest_, [](char c) { return c == '\n' || c == '\r'; }) -
                                        rest_.begin())
                     : min_of(rest_.find('\n'), rest_.size());
    const Piece piece{rest_.substr(0, end), end < rest_.size()};
    in_line_ = !piece.ends_line;
    after_return_ = piece.ends_line && rest_[end] == '\r';
    rest_.remove_prefix(min_of(end + 1, rest_.size()));
    return piece;
  }

  /// Throws an error about the current line.
  [[noreturn]] void refuse(const std::string& why) const {
    throw Error(source_->name() + ", line " + std::to_string(line_) + ": " + why);
  }

 private:
  std::unique_ptr<Source> source_;
  std::string_view rest_;
  u64 line_ = 0;
  bool in_line_ = false, after_return_ = false, has_returns_ = false;
};

inline constexpr std::string_view blanks = " \t\v\f";

}  // namespace sufsync::detail
