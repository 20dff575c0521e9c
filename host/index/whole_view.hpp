// What the shards of a folder are together.
#pragma once

#include "host/index/folder.hpp"

namespace sufsync::detail {

/// Returns the view that one index of all the shards would have, without its structure and its
/// records. Throws if they cannot be one index.
IndexView whole_view(const Folder& folder, Store& store);

}  // namespace sufsync::detail
