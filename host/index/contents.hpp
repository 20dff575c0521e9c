// Converts between an index and the named numbers and parts of its file, in any format version.
#pragma once

#include "host/index/index_data.hpp"

namespace sufsync::detail {

/// Returns the contents in the view's own format version.
Contents contents_of(const IndexView& view);

/// Throws if a field of the contents' version is missing or out of range. `path` is for the
/// message.
IndexView view_of(const Contents& contents, const std::filesystem::path& path);

u64 file_size(const IndexView& view);

}  // namespace sufsync::detail
