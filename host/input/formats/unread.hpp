// Formats that no reader here takes. Such a file is indexed as bytes, in which its user's searches
// would find nothing.
#pragma once

#include "host/input/stream/head.hpp"

namespace sufsync::detail {

/// Returns what the file seems to be and what to do about it, worded to follow "it". The result is
/// empty for any other file.
std::string advice_on_unread(const Head& head, const std::string& extension);

}  // namespace sufsync::detail
