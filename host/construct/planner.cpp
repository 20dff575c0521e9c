#include "host/construct/planner.hpp"
#include "host/base/assertions.hpp"

#include <cmath>

#include <sufsync/error.hpp>

#include "host/base/message.hpp"

namespace sufsync::detail {
namespace {

constexpr double nearly_fastest = 1.05;
constexpr double worth_a_build = 1.15;   // times the size
constexpr double far_off = 1.3;          // times the estimate
constexpr double header_bits = 8 << 13;  // Estimates leave the header out.

double bits_a_symbol(const BuildOptions& options, u64 sigma) {
  if (options.max_bits != 0) return options.max_bits;
  if (lifts_default_bound(options)) return INFINITY;
  return static_cast<double>(width_below(std::max<u64>(sigma, 2)) + 8);
}

}  // namespace

void check_options(const BuildOptions& options) {
  layout_asked_for(options);
  if (options.lcp && options.only == Only::isa)
    throw UsageError(option_name("lcp") + " needs the suffix array, which " +
                     option_name("only", "isa") + " leaves out");
  if (options.fast_search.value_or(false) && options.only != Only::both &&
      options.prefix == PrefixStructure::wavelet)
    throw UsageError("with the wavelet prefix structure, " + option_name("fast_search") +
                     " needs both arrays");
  if (!(options.max_bits >= 0) || std::isinf(options.max_bits))
    throw UsageError(option_name("max_bits") + " must be a positive number");
}

Bound::Bound(const BuildOptions& options, u64 sigma, u64 n)
    : per_symbol(bits_a_symbol(options, sigma)),
      bits(std::isinf(per_symbol) ? per_symbol : per_symbol * static_cast<double>(n) + free_bits) {}

Planner::Planner(const Context& context, const BuildOptions& options, const PackedText& text,
                 bool doubts_chains)
    : bound_(options, text.alphabet.size(), context.text.size),
      request_{context, options, text.code_count(), bound_.bits},
      doubts_chains_(doubts_chains && layout_asked_for(options) == Layout::automatic &&
                     options.max_bits == 0) {
  plan();
}

void Planner::plan() {
  const std::vector<Plan> earlier = std::exchange(plans_, {});
  const Layout asked = layout_asked_for(request_.options);
  for (const LayoutRow& row : layouts()) {
    if (asked == Layout::automatic || asked == row.layout) row.add_plans(request_, plans_);
  }
  std::erase_if(plans_, [&](const Plan& plan) {
    return doubts_chains_ && plan.layout == Layout::sync && plan.bits > bound_.bits / 4;
  });
  SUFSYNC_ASSERT(!plans_.empty());
  for (const Plan& known : earlier) {
    if (!known.built) continue;
    const auto same = std::ranges::find(plans_, known.family, &Plan::family);
    if (same == plans_.end()) continue;
    same->bits = known.bits;
    same->built = true;
  }
}

const Plan& Planner::best() const {
  const auto fastest_of = [&](const auto& counts) {
    double fastest = INFINITY;
    for (const Plan& plan : plans_) {
      if (fits(plan) && counts(plan)) fastest = std::min(fastest, plan.time);
    }
    return fastest;
  };
  const double fastest = fastest_of([](const Plan& /*plan*/) { return true; });
  std::map<Layout, double> fastest_in;
  for (const LayoutRow& row : layouts())
    fastest_in[row.layout] =
        fastest_of([&](const Plan& plan) { return plan.layout == row.layout; });
  return *std::ranges::min_element(plans_, {}, [&](const Plan& plan) {
    const double own = fastest_in.at(plan.layout);
    return std::pair(own > fastest * nearly_fastest || plan.time > own * plan.tolerance, plan.bits);
  });
}

bool Planner::correct(double bits, bool is_hasty) {
  const Plan* done = &best();
  const double error = bits - done->bits;
  // A large error mostly comes from the sample, which the layout's other families share.
  const bool is_large = bits > done->bits * far_off + header_bits;
  const bool spreads = is_large && is_hasty && bits > bound_.bits;
  for (Plan& plan : plans_) {
    if ((spreads ? plan.layout != done->layout : plan.family != done->family) || plan.built)
      continue;
    plan.built = &plan == done;
    plan.bits = plan.built ? bits : plan.bits + error;
  }
  return is_large;
}

bool Planner::is_outdone(const Plan& built) const {
  return best().bits * worth_a_build + header_bits < built.bits;
}

}  // namespace sufsync::detail
