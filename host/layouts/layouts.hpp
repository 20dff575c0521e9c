// The table of layouts. This is the one place that picks between them.
#pragma once

#include "host/file/container.hpp"
#include "host/layouts/common/plan.hpp"

namespace sufsync::detail {

struct LayoutRow {
  Layout layout;
  u64 file_value;
  /// Adds this layout's plans to those of the layouts before it.
  void (*add_plans)(const PlanRequest& request, std::vector<Plan>& plans);
  /// Returns an empty structure of the kind that the contents have. Its fields are still to be
  /// read.
  std::unique_ptr<Structure> (*blank)(const Contents& contents);
};

std::span<const LayoutRow> layouts();

const LayoutRow& layout_of(const Structure& structure);

/// The layout that the options name or imply, or Layout::automatic. Throws UsageError if a layout's
/// option is out of range, or if those of two are mixed.
Layout layout_asked_for(const BuildOptions& options);

/// Whether the options leave the size to the layout, so that the default bound does not hold.
bool lifts_default_bound(const BuildOptions& options);

/// Estimates the memory of a build whose text was too large to hold, and so could not be planned.
MemoryNeed unplanned_footprint(const TextView& text, const BuildOptions& options,
                               double bound_bits);

}  // namespace sufsync::detail
