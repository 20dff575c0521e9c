// The synchronizing set (def:sss) of a text, and the order of its suffixes.
#pragma once

#include "host/base/bit_buffer.hpp"
#include "host/sort/context.hpp"
#include "kernels/bits/marks.hpp"

namespace sufsync::detail {

/// What a scan also finds, if asked. See SyncBits.
struct ScanExtras {
  BitBuffer* beside_runs = nullptr;
  BitBuffer* sampled = nullptr;
  u16 sample_mask = 0;
};

/// A bit for each position. Those with under 2 * tau symbols left are all chosen, so that every
/// position has one at or after it.
BitBuffer scan_sync_set(const Context& context, u64 tau, ScanExtras extras = {});

/// Where the phrase that ends at this position starts, looking back at most `most` positions.
u64 find_phrase_start(const BitBuffer& chosen, u64 position, u64 most);

struct SetCounts {
  u64 positions = 0, runs = 0, periodic = 0;
};

SetCounts count_sync_set(const BitBuffer& chosen, u64 tau);

struct SyncSet {
  SyncSet(BitBuffer chosen, u64 tau);

  static double bytes_for(double n, double positions);
  /// The same, with what rank_sync_suffixes holds.
  static double ranking_bytes(double n, double positions);

  [[nodiscard]] u64 size() const { return positions.size(); }

  /// Where the k-th phrase starts: just after the synchronizing position before the k-th.
  [[nodiscard]] u64 phrase_start(u64 k) const { return k == 0 ? 0 : positions[k - 1] + 1; }

  /// By the density condition, a phrase this long starts with periodic
  /// positions.
  [[nodiscard]] bool has_run(u64 k) const { return positions[k] - phrase_start(k) >= tau; }

  u64 tau;
  BitBuffer bits;
  Store store;
  Marks marks;
  Array<U40> positions;
};

/// Whether the symbol at `end`, which breaks a run of this period, is larger than the period asks.
inline bool run_rises(const TextView& text, u64 end, u64 period) {
  return end < text.size && text[end] > text[end - period];
}

/// Orders the suffixes that start alike, with a run. Runs that fall come first, the shortest
/// leading; then those that rise, the longest.
inline u64 run_key(bool rises, u64 length) { return rises ? (u64{1} << 41) - length : length; }

/// The period of the run that a periodic position starts.
u64 run_period(const TextView& text, u64 tau, u64 position);

/// Sets each item's key to the number of marks before its position.
void rank_positions(const Marks& marks, std::span<Keyed> items);

/// For each synchronizing position, in text order, the rank of its suffix among theirs.
Array<U40> rank_sync_suffixes(const Context& context, const SyncSet& set);

}  // namespace sufsync::detail
