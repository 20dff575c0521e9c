// A synchronizing set in the order of its suffixes.
#pragma once

#include "host/sync_set/sync_set.hpp"

namespace sufsync::detail {

struct __attribute__((packed)) Occurrence {
  U40 position;
  u16 deltas;  // the length of its phrase, without the periodic positions
};

inline Array<Occurrence> sorted_occurrences(const SyncSet& set, const Array<U40>& ranks) {
  Array<Occurrence> occurrences(set.size());
  for_chunks(set.size(), u64{1} << 16, [&](u64 begin, u64 end) {
    for_prefetched(
        begin, end, [&](u64 k) { occurrences.prefetch(ranks[k]); },
        [&](u64 k) {
          const u64 deltas =
              set.has_periodic_run(k) ? set.tau : set.positions[k] + 1 - set.phrase_start(k);
          occurrences[ranks[k]] = {set.positions[k], static_cast<u16>(deltas)};
        });
  });
  return occurrences;
}

}  // namespace sufsync::detail
