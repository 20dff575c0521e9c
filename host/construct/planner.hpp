// Chooses a layout and its tau or stride. It never looks at a clock or at the machine, so the same
// input always gives the same file.
#pragma once

#include <optional>

#include "host/layouts/common/footprint.hpp"
#include "host/text/packed_text.hpp"

namespace sufsync::detail {

/// Throws UsageError for options that are out of range or that contradict each other. Otherwise
/// returns the layout that they name or imply.
Layout check_options(const BuildOptions& options);

inline Arrays arrays_of(const BuildOptions& options) {
  return {options.only != Only::isa, options.only != Only::sa};
}

struct Plan {
  Layout layout;
  PrefixStructure prefix;
  u64 knob;     // tau, or the stride
  double bits;  // of the parts that the bound counts
  double time;  // of one SA and one ISA query, by the cost model
  MemoryNeed memory;
  bool built = false;  // so that `bits` is exact
};

class Planner {
 public:
  /// The header, the table and padding fit in these, which the bound does not count.
  static constexpr double free_bits = 8 << 16;

  Planner(const Context& context, const BuildOptions& options, const PackedText& text);

  /// The smallest of the plans that fit and are nearly the fastest. If none fits, the smallest.
  [[nodiscard]] const Plan& best() const;

  [[nodiscard]] bool fits(const Plan& plan) const { return plan.bits <= bound_bits_; }
  /// In bits a symbol.
  [[nodiscard]] double bound() const { return bound_; }

  /// Takes the real size of best(), and corrects the other estimates of its kind by it.
  void correct(double bits);

 private:
  void add_walk_plans(const Context& context, const BuildOptions& options, u64 code_count);
  void add_sync_plans(const Context& context, const BuildOptions& options, u64 code_count);

  double bound_, bound_bits_;
  std::vector<Plan> plans_;
};

/// The memory of a build whose text was too large to hold, and so to plan.
MemoryNeed unplanned_footprint(const TextView& text, const BuildOptions& options);

}  // namespace sufsync::detail
