// Reads files of patterns, in the way that suits an Index.
#pragma once

#include "host/index/index_data.hpp"
#include "host/input/pattern_file.hpp"

namespace sufsync::detail {

Searched searched_of(const IndexData& index);

}  // namespace sufsync::detail
