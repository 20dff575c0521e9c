#include "host/layouts/sync/plans.hpp"

#include <cmath>

#include "host/layouts/common/footprint.hpp"
#include "host/layouts/sync/chain/builder.hpp"
#include "host/layouts/sync/chain/estimate.hpp"
#include "host/layouts/sync/chain_structure.hpp"
#include "host/layouts/sync/search/bwt_runs.hpp"
#include "host/text/chunked_text.hpp"

namespace sufsync::detail {
namespace {

// The terms of Plan::time, fitted to the benchmark's texts.
constexpr double base_time = 21;
constexpr double level_time = 13;
constexpr double periodic_time = 80;

/// Beyond 2^30 symbols a chain's sample grows with the text, and its error falls as the square
/// root.
double chain_margin(double n) {
  constexpr double least = 1.05;
  return std::clamp(1 + (sync_memory_margin - 1) * std::sqrt(0x1p30 / (n + 1)), least,
                    sync_memory_margin);
}

/// Returns the nestings of this many levels that are worth estimating. Most values of tau are one
/// less than a power of two, which wastes no bit of a piece's value. With `any_text` they include
/// small ones, which suit text that hardly repeats.
std::vector<Nesting> nestings_of(u64 levels, u64 given_tau, bool any_text) {
  using Numbers = std::vector<u64>;
  const std::array<Numbers, max_levels> taus{
      {{15, 23, 31, 47, 63, 127, 255}, {10, 15, 23, 31, 63}, {7, 10, 15, 31}, {7, 15, 23}}};
  // How many times longer a level's longest phrase is than that of the level below.
  const std::array<Numbers, max_levels> factors{
      {{1}, {4, 8, 16, 24, 32}, {4, 6, 8, 12, 16}, {3, 4, 5, 6}}};
  std::vector<Nesting> nestings;
  Numbers tried;
  for (u64 tau = 1; tau <= max_tau; ++tau) {
    const bool is_small = any_text && tau < taus[levels - 1].front() &&
                          ((tau >= 2 && tau <= 5) || tau == 7 || tau == 11);
    const bool is_usual = std::ranges::count(taus[levels - 1], tau) != 0;
    if (given_tau != 0 ? tau == given_tau : is_usual || is_small) tried.push_back(tau);
  }
  for (const u64 tau : tried) {
    for (const u64 factor : factors[levels - 1]) {
      Nesting nesting{tau, {}};
      for (u64 level = 1; level < levels; ++level) {
        const u64 gap = nesting.gap(level);
        nesting.windows.push_back(min_of(Nesting::most_window, (gap + 1) * factor - 1 - gap));
      }
      while (nesting.depth(levels) > TextView::most_compared) {
        for (u64& window : nesting.windows) window -= window / 8;
      }
      nestings.push_back(nesting);
    }
  }
  return nestings;
}

Plan chain_plan(const PlanRequest& request, const ChainShape& shape, std::string family) {
  const BuildOptions& options = request.options;
  const auto [sorting, otherwise] = shape.peak_bytes();
  const double margin = chain_margin(shape.n);
  const std::pair planned(margin * sorting, margin * otherwise);
  // The LCP array and fast search need the BWT runs, and finding those takes both arrays.
  const bool stores_tables = stores_search_tables(options, Layout::sync);
  const Arrays arrays = arrays_of(options.only);
  const Arrays built{arrays.sa || stores_tables, arrays.isa || stores_tables || options.lcp};
  const auto build = [=](const Context& context, Store& store) {
    std::optional<SearchTables> tables;
    if (stores_tables) tables.emplace();
    const ChainView view =
        build_chain(context, shape, planned, built,
                    stores_tables && arrays.isa ? &tables->text : nullptr, store);
    auto structure = std::make_unique<ChainStructure>(context.text.size, view);
    structure->search_tables = tables;
    return structure;
  };
  MemoryNeed need =
      footprint(static_cast<double>(request.context.whole->bytes()),
                static_cast<u64>(shape.levels.back().symbols), planned.first, planned.second);
  need.sorted = shape.sorted_symbols();
  if (stores_tables || options.lcp) {
    // Both find the BWT runs. The LCP array makes room for one in each piece. Fast search holds
    // only those that it finds, which are far fewer where the text has very many copies.
    const double pieces = std::min(shape.levels.front().pieces, shape.n / (stores_tables ? 4 : 24));
    const double for_runs = options.lcp
                                ? pieces * 2 * sizeof(Keyed)
                                : std::min(pieces, margin * shape.bwt_runs) * bytes_to_write_a_run;
    const MemoryNeed finding = footprint(static_cast<double>(request.context.whole->bytes()), 0, 0,
                                         shape.bits(built) / 8 + for_runs);
    need.otherwise = std::max(need.otherwise, finding.otherwise);
  }
  if (stores_tables) need = need + static_cast<u64>(shape.text_bits() / 8);
  const double tables = counts_search_tables(options) ? shape.text_bits() + shape.bwt_bits() : 0;
  return {Layout::sync,
          std::move(family),
          shape.bits(arrays) + tables,
          chain_time(shape.nesting.levels(), shape.periodic, request.context.text.size),
          sync_tolerance,
          need,
          build};
}

}  // namespace

double chain_time(u64 levels, double periodic, u64 n) {
  return base_time + level_time * static_cast<double>(levels) +
         periodic_time * periodic / static_cast<double>(n + 1);
}

void add_chain_plans(const PlanRequest& request, std::vector<Plan>& plans) {
  const BuildOptions& options = request.options;
  const Arrays arrays = arrays_of(options.only);
  const ChainEstimator estimator(request.context);
  const bool alone = plans.empty();
  // Beside another layout, a plan is of use only if it fits, or is smaller than every other.
  if (!alone && estimator.least_bits(arrays) > std::max(request.bound_bits, plans.back().bits))
    return;
  for (u64 levels = 1; levels <= max_levels; ++levels) {
    if (options.levels != 0 && options.levels != levels) continue;
    if (options.levels == 0 && levels > 2 && std::isinf(request.bound_bits))
      break;  // too slow to be chosen
    const std::vector<ChainShape> shapes =
        estimator.shapes(nestings_of(levels, options.tau, alone));
    const ChainShape shape =
        std::ranges::min(shapes, {}, [&](const ChainShape& other) { return other.bits(arrays); });
    plans.push_back(chain_plan(request, shape, "chain of " + std::to_string(levels)));
    if (levels != 1 || !alone || options.tau != 0) continue;
    if (const auto measured = estimator.smallest_on_short_periodic_runs(shapes, arrays)) {
      Plan plan = chain_plan(request, measured->first, "chain for short runs");
      plan.bits += measured->second - measured->first.bits(arrays);
      plan.time = plans.back().time;  // As among the others of one level, size alone decides.
      plans.push_back(std::move(plan));
    }
  }
}

}  // namespace sufsync::detail
