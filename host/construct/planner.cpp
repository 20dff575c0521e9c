#include "host/construct/planner.hpp"

#include <cmath>

#include <sufsync/error.hpp>

#include "host/layouts/sync/builder/sync_wavelet.hpp"
#include "kernels/sync/sync.hpp"
#include "kernels/walk/walk.hpp"

namespace sufsync::detail {
namespace {

// The cost model: nanoseconds for one SA and one ISA query in a large batch, fitted to the
// benchmark's texts. Only the ratios matter.
constexpr double sync_time = 36;
constexpr double periodic_time = 80;
constexpr double wavelet_time = 16;  // for each unit of tau
constexpr double sample_time = 34;
constexpr double root_time = 7;
constexpr double node_time = 5;
constexpr double nearly_fastest = 1.05;

/// Estimates of the trees are raised by this, since a miss costs a second build.
constexpr double node_margin = 1.03;

u64 next_stride(u64 stride) { return stride + std::max<u64>(1, std::bit_floor(stride) / 16); }

/// In bits a symbol. It is infinite where the options lift it.
double bound_of(const BuildOptions& options, u64 sigma) {
  if (options.max_bits != 0) return options.max_bits;
  if (check_options(options) == Layout::sync || options.stride != 0) return INFINITY;
  return static_cast<double>(width_below(std::max<u64>(sigma, 2)) + 8);
}

double total_bits(double bound, u64 n) {
  return std::isinf(bound) ? bound : bound * static_cast<double>(n) + Planner::free_bits;
}

void check_at_most(const char* name, u64 value, u64 most) {
  if (value <= most) return;
  throw UsageError(std::string(name) + " is " + std::to_string(value) + ", and must be from 1 to " +
                   std::to_string(most));
}

}  // namespace

Layout check_options(const BuildOptions& options) {
  check_at_most("tau", options.tau, max_tau);
  check_at_most("stride", options.stride, max_stride);
  if (!(options.max_bits >= 0) || std::isinf(options.max_bits))
    throw UsageError("max-bits must be a positive number");
  const bool sync = options.layout == Layout::sync || options.tau != 0 ||
                    options.prefix != PrefixStructure::automatic;
  const bool walk = options.layout == Layout::walk || options.stride != 0;
  if (sync && walk) {
    throw UsageError(
        "--tau and --prefix are for the sync layout and --stride is for the walk layout: they "
        "cannot be mixed");
  }
  if (sync) return Layout::sync;
  return walk ? Layout::walk : Layout::automatic;
}

Planner::Planner(const Context& context, const BuildOptions& options, const PackedText& text)
    : bound_(bound_of(options, text.alphabet.size())),
      bound_bits_(total_bits(bound_, context.text.size)) {
  const Layout layout = check_options(options);
  if (layout != Layout::sync) add_walk_plans(context, options, text.code_count());
  if (layout != Layout::walk) add_sync_plans(context, options, text.code_count());
}

void Planner::add_walk_plans(const Context& context, const BuildOptions& options, u64 code_count) {
  constexpr double table_bits = 8 << 12;
  const Arrays arrays = arrays_of(options);
  WalkShape shape = measure_walk(context, code_count);
  shape.node_bits *= node_margin;
  const u64 last = options.stride != 0 ? options.stride : max_stride;
  for (u64 stride = std::max(options.stride, 1U); stride <= last; stride = next_stride(stride)) {
    plans_.push_back(
        {Layout::walk, PrefixStructure::automatic, stride,
         walk_bits(context.text.size, shape, stride, arrays) + table_bits,
         sample_time + static_cast<double>(stride - 1) * (root_time + node_time * shape.depth),
         walk_footprint(context.text, shape, stride, arrays)});
  }
}

void Planner::add_sync_plans(const Context& context, const BuildOptions& options, u64 code_count) {
  const u64 most = max_wavelet_tau(code_count);
  if (options.prefix == PrefixStructure::wavelet && options.tau > most) {
    throw Error("tau is " + std::to_string(options.tau) +
                ", and for the wavelet prefix structure on this alphabet must be from 1 to " +
                std::to_string(most));
  }
  SyncEstimator estimator(context, code_count, arrays_of(options));
  // Beside the walk layout, a plan is of use only if it fits, or is smaller than every other.
  const bool alone = plans_.empty();
  const double useful = alone ? INFINITY : std::max(bound_bits_, plans_.back().bits);
  const auto add = [&](PrefixStructure prefix) {
    estimator.use(prefix);
    const u64 tau = options.tau != 0 ? options.tau : estimator.smallest(useful);
    const SyncShape shape = options.tau != 0 ? estimator.measure(tau) : estimator.shape(tau);
    const double bits = estimator.bits(tau, shape);
    const double time =
        sync_time + periodic_time * shape.periodic / static_cast<double>(context.text.size + 1) +
        (prefix == PrefixStructure::wavelet ? wavelet_time * static_cast<double>(tau) : 0);
    plans_.push_back(
        {Layout::sync, prefix, tau, bits, time, sync_footprint(context.text, shape, bits, prefix)});
  };
  if (options.prefix != PrefixStructure::automatic) return add(options.prefix);
  add(PrefixStructure::direct);
  // The wavelet is slower than direct, and the walk layout beats it in both size and time.
  if (alone && options.max_bits != 0 && options.tau <= most) add(PrefixStructure::wavelet);
}

const Plan& Planner::best() const {
  double fastest = INFINITY;
  for (const Plan& plan : plans_) {
    if (fits(plan)) fastest = std::min(fastest, plan.time);
  }
  return *std::ranges::min_element(plans_, {}, [&](const Plan& plan) {
    return std::pair(plan.time > fastest * nearly_fastest, plan.bits);
  });
}

void Planner::correct(double bits) {
  const Plan done = best();
  for (Plan& plan : plans_) {
    if (plan.layout != done.layout || plan.prefix != done.prefix || plan.built) continue;
    plan.built = plan.knob == done.knob;
    plan.bits = plan.built ? bits : plan.bits + bits - done.bits;
  }
}

MemoryNeed unplanned_footprint(const TextView& text, const BuildOptions& options) {
  // As if the trees were empty when the stride is chosen, and full when they are built.
  const Arrays arrays = arrays_of(options);
  const double bound = total_bits(bound_of(options, u64{1} << text.width), text.size);
  u64 stride = std::max(options.stride, std::isinf(bound) ? 8U : 1U);
  while (stride < max_stride && walk_bits(text.size, {}, stride, arrays) > bound)
    stride = next_stride(stride);
  const auto depth = static_cast<double>(ceil_div(text.width, 2) - 1);
  const WalkShape full{static_cast<double>(text.size) * depth * 2.7, depth};
  return walk_footprint(text, full, options.stride != 0 ? options.stride : stride, arrays);
}

}  // namespace sufsync::detail
