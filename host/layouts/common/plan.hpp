// A plan is one way to index a text. Each layout offers its plans to the planner.
#pragma once

#include "host/layouts/common/structure.hpp"
#include "host/sort/context.hpp"

namespace sufsync::detail {

struct Plan {
  Layout layout;
  /// The estimates of one family of plans are wrong by the same amount, so the real size of one
  /// corrects the rest.
  std::string family;
  double bits;  // of the parts that the bound counts
  double time;  // ns for one SA and one ISA query in a large batch. Only the ratios matter.
  /// How many times slower than its layout's fastest plan it may be, if it is smaller.
  double tolerance;
  MemoryNeed memory;
  std::function<std::unique_ptr<Structure>(const Context&, Store&)> build;
  bool built = false;  // It has been built, so `bits` is exact.
  /// A *rough* plan needs the plain text, which has not been made yet. It cannot be built, and its
  /// bits, time and memory are only lower bounds.
  bool is_rough = false;
};

struct PlanRequest {
  const Context& context;
  const BuildOptions& options;
  u64 code_count;
  double bound_bits;  // may be infinite
};

}  // namespace sufsync::detail
