// Chooses among the layouts' plans. It never looks at a clock or at the machine, so the same input
// always gives the same file.
#pragma once

#include "host/layouts/layouts.hpp"
#include "host/text/packed_text.hpp"

namespace sufsync::detail {

/// Throws UsageError for options that are out of range or that contradict each other.
void check_options(const BuildOptions& options);

/// The size that an index may have. It is infinite where the options lift it.
struct Bound {
  /// The bound does not count this many bits, which hold the header, the table of parts and the
  /// padding.
  static constexpr double free_bits = 8 * (66 << 10);

  Bound(const BuildOptions& options, u64 sigma, u64 n);

  double per_symbol, bits;
};

class Planner {
 public:
  /// `doubts_chains` is as in PlanWatch.
  Planner(const Context& context, const BuildOptions& options, const PackedText& text,
          bool doubts_chains = false);

  /// Makes the plans again, once the text is plain, so that none is rough.
  void plan();

  /// Drops the plans that are too large, and keeps the layouts whose fastest plan is nearly the
  /// fastest of all. Of their plans that are within their tolerance, it returns the smallest. If no
  /// plan fits, it returns the smallest of all.
  [[nodiscard]] const Plan& best() const;

  [[nodiscard]] bool fits(const Plan& plan) const { return plan.bits <= bound_.bits; }
  [[nodiscard]] const Bound& bound() const { return bound_; }

  /// Takes the real size of best(), and corrects the other estimates of its family by it. Returns
  /// whether the estimate was much too low. If it was, and the index does not fit, a build that
  /// `is_hasty` corrects all of its layout, and so does not try each family in turn.
  bool correct(double bits, bool is_hasty);
  /// Whether a plan came out so much larger than its estimate that best() is worth another build.
  [[nodiscard]] bool is_outdone(const Plan& built) const;

 private:
  Bound bound_;
  PlanRequest request_;
  bool doubts_chains_;
  std::vector<Plan> plans_;
};

}  // namespace sufsync::detail
