// What every stage of a build works with.
#pragma once

#include "host/base/memory.hpp"
#include "host/base/progress.hpp"
#include "host/sort/sorter.hpp"

namespace sufsync::detail {

class ChunkedText;
class Neighbours;

struct Context {
  TextView text;  // It has no data while `whole` is not plain.
  const Sorter& sorter;
  Reporter& reporter;
  MemoryBudget& memory;
  /// If set, a builder that has every suffix in order gives them all to it.
  Neighbours* neighbours = nullptr;
  const ChunkedText* whole = nullptr;  // for the planner and a chain's builder

  /// For work on another text, such as a dictionary.
  [[nodiscard]] Context on(const TextView& other) const {
    return {other, sorter, reporter, memory};
  }
};

}  // namespace sufsync::detail
