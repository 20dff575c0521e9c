// Cuts spans out of a record's text, as that is written in its file.
#pragma once

#include <sufsync/index.hpp>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// A record's text, or one string of it.
struct TextPiece {
  u64 start;  // in its line
  u64 first;  // the number of its first symbol in the record
};

/// Appends a line to the output without the spans. Those are in order, and each lies in one piece.
/// A piece is the rest of the line or, with `is_json`, a valid string or list of tokens. All other
/// bytes stay as they are, and so do the escapes of the letters that stay.
void append_without(std::string_view line, std::span<const TextPiece> pieces, bool is_json,
                    std::span<const Interval> spans, std::string& to);

}  // namespace sufsync::detail
