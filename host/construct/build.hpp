// From a packed text to an Index: plans, and runs a layout's builder.
#pragma once

#include <sufsync/index.hpp>

#include "host/base/memory.hpp"
#include "host/base/progress.hpp"
#include "host/text/packed_text.hpp"

namespace sufsync::detail {

/// Is told what the first plan needs, before that is built. It may throw.
using PlanWatch = std::function<void(const MemoryNeed&)>;

/// The options have been checked. `load` gives the text, on the build's threads.
Index build_index(const BuildOptions& options, Reporter& reporter, MemoryBudget& memory,
                  const std::function<PackedText()>& load, PlanWatch watch = {});

}  // namespace sufsync::detail
