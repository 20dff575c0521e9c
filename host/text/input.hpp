// Reads the input files of a build.
#pragma once

#include <filesystem>

#include "host/base/memory.hpp"
#include "host/base/progress.hpp"
#include "host/text/packed_text.hpp"

namespace sufsync::detail {

/// Each file is a record, named as it was given. "-" is standard input.
PackedText read_inputs(std::span<const std::filesystem::path> paths, Reporter& reporter,
                       MemoryBudget& memory);

}  // namespace sufsync::detail
