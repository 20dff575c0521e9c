// The synchronizing set (def:sss) of a text, and the order of its suffixes.
#pragma once

#include "host/base/bit_buffer.hpp"
#include "host/sort/context.hpp"
#include "kernels/bits/bit_vectors.hpp"

namespace sufsync::detail {

/// Further bits that a scan finds, if their pointers are set. SyncBits says what they mean.
struct ScanExtras {
  BitBuffer* beside_periodic_runs = nullptr;
  BitBuffer* sampled = nullptr;
  u16 sample_mask = 0;
};

/// Returns the synchronizing set as a bit for each position. The last 2 * tau - 1 positions are all
/// chosen, so that every position has a chosen one at or after it.
BitBuffer scan_sync_set(const Context& context, u64 tau, ScanExtras extras = {});

/// Returns the start of the phrase that ends at this position. It looks back at most `most`
/// positions.
u64 find_phrase_start(const BitBuffer& chosen, u64 position, u64 most);

struct SetCounts {
  u64 positions = 0, runs = 0, periodic = 0;
};

SetCounts count_sync_set(const BitBuffer& chosen, u64 tau);

struct SyncSet {
  SyncSet(BitBuffer chosen, u64 tau);

  static double bytes_for(double n, double positions);
  /// Returns bytes_for(), plus what rank_sync_suffixes holds.
  static double ranking_bytes(double n, double positions);

  [[nodiscard]] u64 size() const { return positions.size(); }

  /// Where the k-th phrase starts: just after the synchronizing position before the k-th.
  [[nodiscard]] u64 phrase_start(u64 k) const { return k == 0 ? 0 : positions[k - 1] + 1; }

  /// Whether the k-th phrase starts with periodic positions. By the density condition, a phrase of
  /// more than tau symbols does.
  [[nodiscard]] bool has_periodic_run(u64 k) const { return positions[k] - phrase_start(k) >= tau; }

  u64 tau;
  BitBuffer bits;
  Store store;
  BitVector ranked;
  Array<U40> positions;
};

/// Whether a run of this period rises: whether the symbol at `end`, which breaks the run, is larger
/// than the one a period earlier.
inline bool periodic_run_rises(const TextView& text, u64 end, u64 period) {
  return end < text.size && text[end] > text[end - period];
}

/// Returns a key that orders suffixes which start with the same periodic stretch. Those whose runs
/// fall come first, from the shortest to the longest. Those whose runs rise follow, from the
/// longest to the shortest.
inline u64 periodic_run_key(bool rises, u64 length) {
  return rises ? (u64{2} << position_bits) - length : length;
}

/// Returns the period of the run in which this periodic position lies.
u64 period_at_position(const TextView& text, u64 tau, u64 position);

/// Sets each item's key to the number of ones before its position.
void rank_positions(const BitVector& ranked, std::span<Keyed> items);

/// Returns, for each synchronizing position in the order of the text, the rank of its suffix among
/// theirs.
Array<U40> rank_sync_suffixes(const Context& context, const SyncSet& set);

}  // namespace sufsync::detail
