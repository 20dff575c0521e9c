// Writes a user's bytes as JSON.
#pragma once

#include <string>
#include <string_view>

namespace sufsync::detail {

/// Returns a string in quotes, on one line. As in Python, a byte that is not UTF-8 becomes half of
/// a surrogate pair, from \udc80 to \udcff, so nothing is lost.
std::string json_of(std::string_view text);

}  // namespace sufsync::detail
