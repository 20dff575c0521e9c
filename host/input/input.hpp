// Reads the input files of a build.
#pragma once

#include <filesystem>

#include "host/base/memory.hpp"
#include "host/base/progress.hpp"
#include "host/text/packed_text.hpp"

namespace sufsync::detail {

/// Uses the options' format and notice. "-" is standard input.
PackedText read_inputs(std::span<const std::filesystem::path> paths, const BuildOptions& options,
                       Reporter& reporter, MemoryBudget& memory);

}  // namespace sufsync::detail
