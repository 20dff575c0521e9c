#pragma once

#include "host/index/index_data.hpp"
#include "host/input/file_list.hpp"

namespace sufsync::detail {

/// Index::verify, once the inputs are listed.
void verify_inputs(const IndexData& index, std::span<const Input> inputs, const Progress& progress);

}  // namespace sufsync::detail
