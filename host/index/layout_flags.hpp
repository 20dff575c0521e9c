// The options that shaped an index's layout, as they were given. The index itself shows only what
// the planner chose, and `add` must let the planner choose again.
#pragma once

#include <bit>

#include <sufsync/options.hpp>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// An enum is stored as its value, which no release changes.
struct LayoutFlags {
  u64 layout = 0, prefix = 0, tau = 0, levels = 0, stride = 0;
  u64 max_bits = 0;     // the bits of a double
  u64 fast_search = 0;  // 0 if it was not given, 1 for false, and 2 for true

  static LayoutFlags of(const BuildOptions& options) {
    return {static_cast<u64>(options.layout),
            static_cast<u64>(options.prefix),
            options.tau,
            options.levels,
            options.stride,
            std::bit_cast<u64>(options.max_bits),
            options.fast_search ? 1 + u64{*options.fast_search} : 0};
  }

  void give_to(BuildOptions& options) const {
    options.layout = static_cast<Layout>(layout);
    options.prefix = static_cast<PrefixStructure>(prefix);
    options.tau = static_cast<unsigned>(tau);
    options.levels = static_cast<unsigned>(levels);
    options.stride = static_cast<unsigned>(stride);
    options.max_bits = std::bit_cast<double>(max_bits);
    options.fast_search = fast_search == 0 ? std::nullopt : std::optional(fast_search == 2);
  }

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.number("layout", layout, 0, static_cast<u64>(Layout::walk));
    visitor.number("prefix", prefix, 0, static_cast<u64>(PrefixStructure::wavelet));
    visitor.number("tau", tau, 0, largest_tau);
    visitor.number("levels", levels, 0, most_levels);
    visitor.number("stride", stride, 0, largest_stride);
    visitor.number("max_bits", max_bits, 0, ~u64{0});
    visitor.number("fast_search", fast_search, 0, 2);
  }
};

}  // namespace sufsync::detail
