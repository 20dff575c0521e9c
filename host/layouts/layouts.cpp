#include "host/layouts/layouts.hpp"

#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/layouts/groups/group_structure.hpp"
#include "host/layouts/groups/plans.hpp"
#include "host/layouts/sync/chain_structure.hpp"
#include "host/layouts/sync/plans.hpp"
#include "host/layouts/walk/plans.hpp"
#include "host/layouts/walk/walk_structure.hpp"

namespace sufsync::detail {

static_assert(largest_tau == max_tau && largest_stride == max_stride && most_levels == max_levels);

namespace {

/// The sync layout is a chain, unless the wavelet structure is asked for or may be all that fits.
void add_sync_plans(const PlanRequest& request, std::vector<Plan>& plans) {
  const BuildOptions& options = request.options;
  if (options.prefix == PrefixStructure::wavelet) return add_wavelet_plan(request, plans);
  const bool alone = plans.empty();  // The walk layout beats the wavelet in both size and time.
  add_chain_plans(request, plans);
  if (alone && options.prefix == PrefixStructure::automatic && options.levels == 0 &&
      options.max_bits != 0 && wavelet_takes_tau(request) && !counts_search_tables(options))
    add_wavelet_plan(request, plans);
}

std::unique_ptr<Structure> blank_sync(const Contents& contents) {
  const auto wavelet = contents.numbers.find("has_wavelet");
  if (contents.version == 1 || (wavelet != contents.numbers.end() && wavelet->second != 0))
    return std::make_unique<GroupStructure>(contents.n, GroupView{});
  return std::make_unique<ChainStructure>(contents.n, ChainView{});
}

constexpr std::array<LayoutRow, 2> layout_rows{{
    {Layout::walk, 2, add_walk_plans, blank_walk},
    {Layout::sync, 1, add_sync_plans, blank_sync},
}};

void check_at_most(const char* name, u64 value, u64 most) {
  if (value <= most) return;
  throw UsageError(std::string(name) + " is " + std::to_string(value) + ", and must be from 1 to " +
                   std::to_string(most));
}

}  // namespace

std::span<const LayoutRow> layouts() { return layout_rows; }

const LayoutRow& layout_of(const Structure& structure) {
  Info info;
  structure.describe(info);
  return *std::ranges::find(layout_rows, info.layout, &LayoutRow::layout);
}

Layout layout_asked_for(const BuildOptions& options) {
  check_at_most("tau", options.tau, max_tau);
  check_at_most("levels", options.levels, max_levels);
  if (options.levels != 0 && options.prefix == PrefixStructure::wavelet)
    throw UsageError(option_name("levels") +
                     " is for the direct prefix structure, and the wavelet has one level");
  check_at_most("stride", options.stride, max_stride);
  const bool sync = options.layout == Layout::sync || options.tau != 0 || options.levels != 0 ||
                    options.prefix != PrefixStructure::automatic;
  const bool walk = options.layout == Layout::walk || options.stride != 0;
  if (sync && walk) {
    throw UsageError(flag_or("--tau, --levels and --prefix", "tau, levels and prefix") +
                     " are for the sync layout and " + flag_or("--stride", "stride") +
                     " is for the walk layout: they cannot be mixed");
  }
  if (sync) return Layout::sync;
  return walk ? Layout::walk : Layout::automatic;
}

bool lifts_default_bound(const BuildOptions& options) {
  return layout_asked_for(options) == Layout::sync || options.stride != 0;
}

MemoryNeed unplanned_footprint(const TextView& text, const BuildOptions& options,
                               double bound_bits) {
  return unplanned_walk_footprint(text, options, bound_bits);
}

}  // namespace sufsync::detail
