#pragma once

#include <sufsync/index.hpp>

#include "host/input/file_list.hpp"

namespace sufsync::detail {

/// Index::build_from_files, once the inputs are listed. They may be slices of files.
Index build_from_inputs(std::span<const Input> inputs, const BuildOptions& options);

}  // namespace sufsync::detail
