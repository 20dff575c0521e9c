#include "host/layouts/sync/plans.hpp"

#include <cmath>

#include <sufsync/error.hpp>

#include "host/bits/marks_builder.hpp"
#include "host/layouts/common/footprint.hpp"
#include "host/layouts/sync/wavelet/builder.hpp"
#include "host/layouts/sync/wavelet/estimate.hpp"
#include "host/layouts/sync/wavelet/matrix_tables.hpp"
#include "host/layouts/sync/sync_structure.hpp"

namespace sufsync::detail {
namespace {

// Plan::time, fitted to the benchmark's texts.
constexpr double sync_time = 36;
constexpr double periodic_time = 80;
constexpr double wavelet_time = 16;  // for each unit of tau

MemoryNeed sync_footprint(const TextView& text, const SyncShape& shape, double index_bits,
                          PrefixStructure prefix) {
  constexpr double margin = 1.15;  // The shape is an estimate.
  const auto n = static_cast<double>(text.size);
  const double tries = n / 8 + Forest::bytes_for(shape.positions, shape.entries, shape.edges);
  // The matrix is built from two arrays of strings, and is then held while the groups are sorted.
  const double strings = prefix == PrefixStructure::wavelet ? shape.positions * sizeof(u64) : 0;
  const double order = GroupTable::order_bytes(shape.groups);
  const double grouping = tries + 2 * strings + marked_bytes(n) + order;
  const double writing = tries + strings + marked_bytes(n) + GroupTable::table_bytes(shape.groups) +
                         std::max(order + index_bits / 16, index_bits / 8);
  const double distributing = tries + shape.positions * 2 * sizeof(Keyed) * 9 / 8;
  return footprint(text, margin * std::max(SyncSet::ranking_bytes(n, shape.positions), grouping),
                   margin * std::max(writing, distributing));
}

}  // namespace

void add_sync_plans(const PlanRequest& request, std::vector<Plan>& plans) {
  const BuildOptions& options = request.options;
  const TextView& text = request.context.text;
  const u64 code_count = request.code_count;
  const Arrays arrays = arrays_of(options.only);
  const u64 most = max_wavelet_tau(code_count);
  if (options.prefix == PrefixStructure::wavelet && options.tau > most) {
    throw Error("tau is " + std::to_string(options.tau) +
                ", and for the wavelet prefix structure on this alphabet must be from 1 to " +
                std::to_string(most));
  }
  SyncEstimator estimator(request.context, code_count, arrays);
  // Beside another layout, a plan is of use only if it fits, or is smaller than every other.
  const bool alone = plans.empty();
  const double useful = alone ? INFINITY : std::max(request.bound_bits, plans.back().bits);
  const auto add = [&](PrefixStructure prefix) {
    estimator.use(prefix);
    const u64 tau = options.tau != 0 ? options.tau : estimator.smallest(useful);
    const SyncShape shape = options.tau != 0 ? estimator.measure(tau) : estimator.shape(tau);
    const double bits = estimator.bits(tau, shape);
    const double time =
        sync_time + periodic_time * shape.periodic / static_cast<double>(text.size + 1) +
        (prefix == PrefixStructure::wavelet ? wavelet_time * static_cast<double>(tau) : 0);
    const auto build = [=](const Context& context, Store& store) {
      return std::make_unique<SyncStructure>(
          context.text.size, build_sync(context, code_count, tau, prefix, arrays, store));
    };
    plans.push_back(
        {std::string(name(prefix)), bits, time, sync_footprint(text, shape, bits, prefix), build});
  };
  if (options.prefix != PrefixStructure::automatic) return add(options.prefix);
  add(PrefixStructure::direct);
  // The wavelet is slower than direct, and the walk layout beats it in both size and time.
  if (alone && options.max_bits != 0 && options.tau <= most) add(PrefixStructure::wavelet);
}

}  // namespace sufsync::detail
