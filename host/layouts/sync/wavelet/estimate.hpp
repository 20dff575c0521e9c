// Estimates the size of the sync layout from scans of the text, without building it.
#pragma once

#include <map>

#include "host/sync_set/periodic_builder.hpp"

namespace sufsync::detail {

/// The counts that the size and the builder's memory follow from.
struct SyncShape {
  double positions = 0;  // synchronizing ones
  double entries = 0, edges = 0, groups = 0, slots = 0;
  double record_bits = 0;  // of the records' last fields, and the spilled ranks
  double depth_bits = 0;
  double runs = 0, periodic = 0;
};

class SyncEstimator {
 public:
  SyncEstimator(const Context& context, u64 code_count, Arrays arrays)
      : context_(context), code_count_(code_count), arrays_(arrays) {}

  /// What the sizes are of, from now on.
  void use(PrefixStructure prefix) { wavelet_ = prefix == PrefixStructure::wavelet; }

  /// From one scan, which is made once. It builds the tries of a sample of the contexts.
  const SyncShape& measure(u64 tau);

  [[nodiscard]] double bits(u64 tau, const SyncShape& shape) const;

  /// The tau of least size. Those that cannot come under `bound` bits are not scanned.
  u64 smallest(double bound);

  /// The shape at a tau that was measured, or that lies between or above two that were.
  [[nodiscard]] SyncShape shape(u64 tau) const;

 private:
  [[nodiscard]] bool has_periods(u64 tau) const;
  [[nodiscard]] double least_possible_bits(u64 tau) const;

  const Context& context_;
  u64 code_count_;
  Arrays arrays_;
  bool wavelet_ = false;
  std::map<u64, SyncShape> measured_;
};

}  // namespace sufsync::detail
