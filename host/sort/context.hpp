// What every stage of a build works with.
#pragma once

#include "host/base/memory.hpp"
#include "host/base/progress.hpp"
#include "host/sort/sorter.hpp"

namespace sufsync::detail {

class Neighbours;

struct Context {
  TextView text;
  const Sorter& sorter;
  Reporter& reporter;
  MemoryBudget& memory;
  /// If set, a builder that has every suffix in order gives them all to it.
  Neighbours* neighbours = nullptr;
};

}  // namespace sufsync::detail
