// Records the use of each fast path, which is one that has a slower path to fall back on. Both give
// the same answers, so only this record lets a test show which one was taken.
#pragma once

#include <array>
#include <atomic>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

enum class FastPath {
  bwt_in_memory,
  colliding_windows,
  consecutive_queries,
  edits_by_scan,
  edits_in_copies,
  edits_in_known_windows,
  finished_shards,
  flat_search,
  halves_of_patterns,
  hits_in_parts,
  induced_sorting,
  jumps,
  lanes_of_32_bits,
  lcp_from_bwt_runs,
  lf_of_one_row,
  long_plateaus,
  reading_ahead,
  repeats_from_copies,
  scores_from_text,
  shards_cut_again,
  shards_in_turn,
  shortened_runs,
  sorting_on_disk,
  spooling_to_disk,
  stored_text,
  windows_in_groups,
  windows_in_every_holder,
  count,  // of the others
};

inline std::atomic<bool>& was_taken(FastPath path) {
  static std::array<std::atomic<bool>, static_cast<u64>(FastPath::count)> uses{};
  return uses[static_cast<u64>(path)];
}

/// It writes only the first time after a test has cleared the flag, so threads do not contend for
/// it.
inline void note_use(FastPath path) {
  if (!was_taken(path).load(std::memory_order_relaxed))
    was_taken(path).store(true, std::memory_order_relaxed);
}

}  // namespace sufsync::detail
