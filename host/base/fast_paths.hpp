// Counts the uses of each path that has a slower one to fall back on. Both give the same answers,
// so only this lets a test show which one ran.
#pragma once

#include <array>
#include <atomic>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

enum class FastPath {
  consecutive_queries,
  flat_search,
  induced_sorting,
  lcp_from_runs,
  run_table,
  count,  // of the others
};

inline std::atomic<u64>& uses_of(FastPath path) {
  static std::array<std::atomic<u64>, static_cast<u64>(FastPath::count)> uses{};
  return uses[static_cast<u64>(path)];
}

/// For once in a batch or a tile, not once in a query.
inline void count_use(FastPath path) { uses_of(path).fetch_add(1, std::memory_order_relaxed); }

}  // namespace sufsync::detail
