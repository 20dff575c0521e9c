// From a packed text to an Index: plans, and runs a layout's builder.
#pragma once

#include <sufsync/index.hpp>

#include "host/base/memory.hpp"
#include "host/base/progress.hpp"
#include "host/text/packed_text.hpp"

namespace sufsync::detail {

/// How the build of a folder takes part in that of one shard.
struct PlanWatch {
  /// Is told what the first plan needs, before that is built. It may throw.
  std::function<void(const MemoryNeed&)> judge;
  /// Whether a chain must promise to be very small, if the layout is left to the planner.
  bool doubts_chains = false;
  /// It is set if a chain takes much more room or memory than its estimate.
  bool has_misled = false;
};

/// The options have been checked. `load` gives the text, on the build's threads.
Index build_index(const BuildOptions& options, Reporter& reporter, MemoryBudget& memory,
                  const std::function<PackedText()>& load, PlanWatch* watch = nullptr);

}  // namespace sufsync::detail
