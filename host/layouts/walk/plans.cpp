#include "host/layouts/walk/plans.hpp"

#include <cmath>

#include "host/layouts/common/footprint.hpp"
#include "host/layouts/common/search_tables.hpp"
#include "host/layouts/walk/builder/bwt_induce.hpp"
#include "host/layouts/walk/builder/bwt_trees.hpp"
#include "host/layouts/walk/builder/walk_builder.hpp"
#include "host/layouts/walk/builder/walk_estimate.hpp"
#include "host/layouts/walk/walk_structure.hpp"
#include "host/text/chunked_text.hpp"

namespace sufsync::detail {
namespace {

// The terms of Plan::time, fitted to the benchmark's texts.
constexpr double sample_time = 34;
constexpr double root_time = 7;
constexpr double node_time = 5;
/// The compact form's wrong hints cost about this many steps a query.
constexpr double hint_steps = 2;
/// With a smaller stride, the compact form saves nothing.
constexpr u64 least_compact_stride = 16;
constexpr double walk_tolerance = 1.05;

/// Estimates of the trees are raised by this factor, since one that is too low costs a second
/// build.
constexpr double node_margin = 1.03;

u64 next_stride(u64 stride) { return stride + std::max<u64>(1, std::bit_floor(stride) / 16); }

MemoryNeed walk_footprint(const TextView& text, const WalkShape& shape, WalkForm form,
                          Arrays arrays) {
  const auto n = static_cast<double>(text.size);
  const auto positions = static_cast<double>(usual_sync_positions(text));
  const double samples = Bwt::sample_bytes(text.size, form.stride);
  const double bwt = packed_bytes(text) + samples;
  const double sorting = SyncSet::bytes_for(n, positions) + bwt;  // with ranks for the positions
  const double trees =
      walk_bits(text.size, shape, form, {false, false}) / 8 * 1.05 + (form.is_compact ? n / 6 : 0);
  const double encoding = bwt + trees + tree_scratch_bytes(text);
  const double sampling = samples + walk_bits(text.size, shape, form, arrays) / 8 * 1.02;
  MemoryNeed need = footprint(text, std::max(SyncSet::ranking_bytes(n, positions), sorting),
                              std::max(encoding, sampling));
  need.for_speed = usual_inducing_bytes(text);
  return need;
}

}  // namespace

void add_walk_plans(const PlanRequest& request, std::vector<Plan>& plans) {
  constexpr double table_bits = 8 << 12;
  const TextView& text = request.context.text;
  const Arrays arrays = arrays_of(request.options.only);
  const u64 code_count = request.code_count;
  const u64 given = request.options.stride;
  const bool stores_text = stores_search_tables(request.options, Layout::walk);
  const double text_bytes = stores_text ? packed_bytes(text) : 0;
  const double more_bits =
      table_bits + (counts_search_tables(request.options) ? 8 * text_bytes : 0);
  const bool is_rough = !request.context.whole->is_plain();
  WalkShape shape = is_rough ? WalkShape() : measure_walk(request.context, code_count);
  shape.node_bits *= node_margin;
  for (u64 stride = std::max<u64>(given, 1); stride <= (given != 0 ? given : max_stride);
       stride = next_stride(stride)) {
    for (const bool is_compact : {false, true}) {
      if (is_compact && stride < least_compact_stride) continue;
      const WalkForm form{stride, is_compact};
      const auto build = [=](const Context& context, Store& store) {
        auto structure = std::make_unique<WalkStructure>(
            context.text.size, build_walk(context, code_count, form, arrays, store));
        if (stores_text)
          structure->search_tables = SearchTables{store_plain_text(context.text, store)};
        return structure;
      };
      const double steps = static_cast<double>(stride - 1) + (is_compact ? hint_steps : 0);
      plans.push_back({Layout::walk, "walk", walk_bits(text.size, shape, form, arrays) + more_bits,
                       sample_time + steps * (root_time + node_time * shape.depth), walk_tolerance,
                       walk_footprint(text, shape, form, arrays) + static_cast<u64>(text_bytes),
                       build, false, is_rough});
    }
  }
}

MemoryNeed unplanned_walk_footprint(const TextView& text, const BuildOptions& options,
                                    double bound_bits) {
  // As if the trees were empty when the stride is chosen, and full when they are built.
  const Arrays arrays = arrays_of(options.only);
  u64 stride = std::max(options.stride, std::isinf(bound_bits) ? 8U : 1U);
  while (stride < max_stride && walk_bits(text.size, {}, {stride}, arrays) > bound_bits)
    stride = next_stride(stride);
  const auto depth = static_cast<double>(ceil_div(text.width, 2) - 1);
  const WalkShape full{static_cast<double>(text.size) * depth * 2.7, depth};
  return walk_footprint(text, full, {options.stride != 0 ? options.stride : stride}, arrays);
}

}  // namespace sufsync::detail
