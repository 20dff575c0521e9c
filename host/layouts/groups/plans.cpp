#include "host/layouts/groups/plans.hpp"

#include <sufsync/error.hpp>

#include "host/bits/bit_vector_builder.hpp"
#include "host/layouts/common/footprint.hpp"
#include "host/layouts/common/search_tables.hpp"
#include "host/layouts/groups/group_structure.hpp"
#include "host/layouts/groups/wavelet/builder.hpp"
#include "host/layouts/groups/wavelet/estimate.hpp"
#include "host/layouts/groups/wavelet/matrix_tables.hpp"
#include "host/layouts/sync/plans.hpp"
#include "host/text/chunked_text.hpp"

namespace sufsync::detail {
namespace {

/// What each unit of tau adds to Plan::time, fitted to the benchmark's texts.
constexpr double wavelet_time = 16;

MemoryNeed wavelet_footprint(const TextView& text, const WaveletShape& shape) {
  const auto n = static_cast<double>(text.size);
  const double tries = n / 8 + Forest::bytes_for(shape.positions, shape.edges);
  // The matrix is built from two arrays of strings, and is then held while the groups are sorted.
  const double strings = shape.positions * sizeof(u64);
  const double order = GroupTable::order_bytes(shape.groups);
  const double grouping = tries + 2 * strings + bit_vector_bytes(n) + order;
  const double writing = tries + strings + bit_vector_bytes(n) +
                         GroupTable::table_bytes(shape.groups) +
                         std::max(order + shape.bits / 16, shape.bits / 8);
  const double distributing = tries + shape.positions * 2 * sizeof(Keyed) * 9 / 8;
  return footprint(
      text, sync_memory_margin * std::max(SyncSet::ranking_bytes(n, shape.positions), grouping),
      sync_memory_margin * std::max(writing, distributing));
}

}  // namespace

bool wavelet_takes_tau(const PlanRequest& request) {
  return request.options.tau <= max_wavelet_tau(request.code_count);
}

void add_wavelet_plan(const PlanRequest& request, std::vector<Plan>& plans) {
  if (!wavelet_takes_tau(request))
    throw Error("tau is " + std::to_string(request.options.tau) +
                ", and for the wavelet prefix structure on this alphabet must be from 1 to " +
                std::to_string(max_wavelet_tau(request.code_count)));
  const TextView& text = request.context.text;
  const u64 code_count = request.code_count;
  const Arrays arrays = arrays_of(request.options.only);
  if (!request.context.whole->is_plain()) {  // It takes at least a bit for each symbol.
    const double least_time = sync_tolerance * chain_time(max_levels, 0, text.size) + wavelet_time;
    plans.push_back({Layout::sync,
                     "wavelet",
                     static_cast<double>(text.size),
                     least_time,
                     sync_tolerance,
                     footprint(text, 0, 0),
                     {},
                     false,
                     true});
    return;
  }
  const WaveletShape shape =
      request.options.tau != 0
          ? measure_wavelet(request.context, code_count, arrays, request.options.tau)
          : smallest_wavelet(request.context, code_count, arrays);
  const bool stores_tables = stores_search_tables(request.options, Layout::sync);
  const auto build = [=](const Context& context, Store& store) {
    auto structure = std::make_unique<GroupStructure>(
        context.text.size, build_wavelet_structure(context, code_count, shape.tau, arrays, store));
    if (stores_tables)
      structure->search_tables = SearchTables{store_plain_text(context.text, store)};
    return structure;
  };
  // It is never the choice while a chain fits.
  const double time = sync_tolerance * chain_time(max_levels, shape.periodic, text.size) +
                      wavelet_time * static_cast<double>(shape.tau);
  plans.push_back({Layout::sync, "wavelet", shape.bits, time, sync_tolerance,
                   wavelet_footprint(text, shape), build});
}

}  // namespace sufsync::detail
