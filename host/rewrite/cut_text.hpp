// Cuts spans out of a record's text, as that is written in its file.
#pragma once

#include <sufsync/index.hpp>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// Appends a line to the output without the spans. The spans are in order, and count the symbols of
/// the line's text, which starts at `start`. That text is the rest of the line or, with `is_json`,
/// a valid string or list of tokens. All other bytes stay as they are, and so do the escapes of the
/// letters that stay.
void append_without(std::string_view line, u64 start, bool is_json, std::span<const Interval> spans,
                    std::string& to);

}  // namespace sufsync::detail
