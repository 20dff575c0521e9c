// What every stage of a build works with.
#pragma once

#include "host/base/memory.hpp"
#include "host/base/progress.hpp"
#include "host/sort/sorter.hpp"

namespace sufsync::detail {

struct Context {
  TextView text;
  const Sorter& sorter;
  Reporter& reporter;
  MemoryBudget& memory;
};

}  // namespace sufsync::detail
