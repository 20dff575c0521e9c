// The counts that a chain's size and its builder's memory follow from.
#pragma once

#include "host/base/arrays.hpp"
#include "host/sync_set/nested_sets.hpp"

namespace sufsync::detail {

struct ChainShape {
  struct Level {
    double positions = 0, bundles = 0;
    double entries = 0;        // that the builder sorts
    double pieces = 0;         // of SA, from the level below to this one
    double table_entries = 0;  // of ISA, once equal tables are joined
    double places = 0;         // of its virtual text
  };

  Nesting nesting;
  double n = 0, runs = 0, periodic = 0;
  std::vector<Level> levels;  // from the first

  [[nodiscard]] double bits(Arrays arrays) const;
  /// The builder's peak, beside the text: during a suffix sort, and at other times.
  [[nodiscard]] std::pair<double, double> peak_bytes() const;
};

}  // namespace sufsync::detail
