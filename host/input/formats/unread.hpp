// Formats that no reader here takes. Such a file is indexed as bytes, in which its user's searches
// would find nothing.
#pragma once

#include "host/input/stream/head.hpp"

namespace sufsync::detail {

/// What the file seems to be and what to do about it, to follow "it". Empty for any other file.
std::string_view advice_on_unread(const Head& head, const std::string& extension);

}  // namespace sufsync::detail
