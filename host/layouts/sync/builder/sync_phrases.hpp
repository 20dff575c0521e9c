// Writes the tables that ISA queries read in the sync layout.
#pragma once

#include "host/layouts/sync/wavelet/group_table.hpp"

namespace sufsync::detail {

/// Sets the view's slots and rank_width.
void build_slots(u64 n, std::span<const Forest> forests, const GroupTable& groups, SyncView& view,
                 Store& store);

/// SyncView::phrase_ends. The scan's own bits are not kept for it, which lowers the peak of memory.
Marks build_phrase_ends(u64 n, std::span<const Occurrence> occurrences, std::span<const Run> runs,
                        u64 tau, Store& store);

/// Sets the view's phrases, and the numbers that go with them. It has its phrase_ends.
void build_phrases(std::span<const Run> runs, std::span<const Forest> forests,
                   std::span<const Occurrence> occurrences, SyncView& view, Store& store);

}  // namespace sufsync::detail
