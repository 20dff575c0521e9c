// How a layout offers its ways to index a text to the planner.
#pragma once

#include "host/layouts/common/structure.hpp"
#include "host/sort/context.hpp"

namespace sufsync::detail {

struct Plan {
  Layout layout;
  /// Plans of one family share their estimate's error, so the real size of one corrects the rest.
  std::string family;
  double bits;       // of the parts that the bound counts
  double time;       // ns for one SA and one ISA query in a large batch. Only the ratios matter.
  double tolerance;  // how many times slower than its layout's fastest it may be, if it is smaller
  MemoryNeed memory;
  std::function<std::unique_ptr<Structure>(const Context&, Store&)> build;
  bool built = false;  // so that `bits` is exact
  /// It needs the plain text, which has not been made. So it cannot be built, and its bits, time
  /// and memory are only the least that they can be.
  bool is_rough = false;
};

struct PlanRequest {
  const Context& context;
  const BuildOptions& options;
  u64 code_count;
  double bound_bits;  // may be infinite
};

}  // namespace sufsync::detail
