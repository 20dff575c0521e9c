// Writes the tables that ISA queries read in the sync layout.
#pragma once

#include "host/build/sync_groups.hpp"

namespace sufsync::detail {

/// Sets the view's slots and rank_width.
void build_slots(u64 n, std::span<const Forest> forests, const GroupTable& groups, SyncView& view,
                 Store& store);

/// The width of a record's last field that makes the records and the spilled ranks smallest.
u64 best_payload_width(const TrieCounts& counts, u64 runs);

/// Sets the view's phrases, and the marks and numbers that go with them. `sync_bits` becomes the
/// marks.
void build_phrases(BitBuffer sync_bits, std::span<const Run> runs, std::span<const Forest> forests,
                   std::span<const Occurrence> occurrences, SyncView& view, Store& store);

}  // namespace sufsync::detail
