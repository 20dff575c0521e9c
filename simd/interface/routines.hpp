// The routines that each instruction set offers the host. simd/routines.cpp and
// simd/search_routines.cpp are compiled once for each set.
#pragma once

#include "kernels/base/text.hpp"
#include "kernels/groups/wavelet_queries.hpp"
#include "kernels/lcp/prefix_lengths.hpp"
#include "kernels/search/backward_task.hpp"
#include "kernels/search/run_length_bwt.hpp"
#include "kernels/sync/chain.hpp"
#include "kernels/walk/walk.hpp"

namespace sufsync::detail {

inline constexpr std::size_t widest_lanes = 8;

template <class View>
struct SyncRoutines {
  u64 (*one)(const View&, u64 query);
  /// The answers may overwrite the queries.
  void (*batch)(const View&, const u64* queries, u64* answers, std::size_t count);
  void (*narrow_batch)(const View&, const u32* queries, u32* answers, std::size_t count);
};

struct ChainRoutines {
  SyncRoutines<ChainView> any;
  SyncRoutines<ChainView> in_32_bits;  // if ChainView::fits_32_bits
};

/// The queries first, first + 1, ..., and where their answers go.
struct Consecutive {
  u64 first, count;
  u64* answers;
};

/// The most queries in one call of WalkRoutines::round.
inline constexpr std::size_t walk_tile = 512;

/// One round of a batch in the walk layout. A query that is not yet answered is *live*, and is kept
/// in one word:
///
///   | its number in the batch | the steps that ISA has left | its row |
struct WalkRound {
  u64 number;  // from 0 to stride - 1
  u64 row_bits;
  u64 id_shift;
  u64* answers;  // by the queries' numbers

  [[nodiscard]] SUFSYNC_HOST_INLINE u64 live(u64 id, u64 steps, u64 row) const {
    return id << id_shift | steps << row_bits | row;
  }
};

struct WalkRoutines {
  u64 (*one)(const WalkView&, u64 query);
  /// For ISA only. Turns each position into the row of its next sample, shifted up by `step_bits`,
  /// plus the number of steps to take from there.
  void (*start)(const WalkView&, u64 step_bits, const u64* positions, u64* starts,
                std::size_t count);
  /// Writes the queries that are still live to `out`, and returns how many. It reads `live` in
  /// whole vectors, and may write a vector past `count`.
  std::size_t (*round)(const WalkView&, WalkRound, const u64* live, std::size_t count, u64* out);
};

struct PrefixTile {
  static constexpr std::size_t size = 128;
  u64 values[size];  // The answers replace them.
  u64 symbols[size];
  u64 bits[size];
};

/// Positions in one call of Routines::scan_sync.
inline constexpr u64 scan_block = 4096;

/// Where Routines::scan_sync writes, a bit for each position. The bits of the last 2 * tau - 1
/// positions of the text mean nothing.
struct SyncBits {
  u64* chosen;
  /// If not null: the chosen positions that may lie just before a periodic run, or just after one.
  u64* beside_periodic_runs = nullptr;
  /// If not null: the chosen positions whose context hashes to 0 under `sample_mask`.
  u64* sampled = nullptr;
  u16 sample_mask = 0;
};

/// The most items that Routines::sort_small takes.
inline constexpr std::size_t small_sort_limit = 48;

struct SearchRoutines {
  /// With `to_one_row`, a task also stops once it has one row.
  void (*walk_search)(const WalkView&, BackwardTask* tasks, std::size_t count, bool to_one_row);
  /// A faster walk_search, for a view of one tier that is not compact and whose lines cover its
  /// rows. Every code must be one of the view's letters.
  ///
  /// `leaves` has a word for each block and letter: the root's entry for that letter, above its
  /// digit. The word is all ones if the letter is not a leaf of the root, if the block holds row n,
  /// or if the entry lies within two blocks of row n.
  void (*flat_search)(const WalkView&, const u64* leaves, BackwardTask* tasks, std::size_t count);
  void (*run_length_search)(const RunLengthBwt&, BackwardTask* tasks, std::size_t count);

  /// Writes table[symbol] for each symbol, or ~0 for one of 256 or more. With `reverses` the last
  /// symbol comes first. Returns the bitwise or of all that it wrote.
  u32 (*code_letters)(const u32* table, const u32* symbols, std::size_t count, bool reverses,
                      u32* codes);
  /// Whether every symbol is A, C, G or T.
  bool (*are_bases)(const u32* symbols, std::size_t count);
  /// Compares `count` codes with the text from a place on, and returns how many agree at their
  /// end.
  u64 (*same_codes)(const TextView&, u64 place, const u32* codes, u64 count);
};

struct Routines {
  ChainRoutines chain_sa, chain_isa;
  void (*chain_ranges)(const ChainView&, bool inverse, const Consecutive* ranges,
                       std::size_t count);
  SyncRoutines<GroupView> list_sa, list_isa, wavelet_sa, wavelet_isa;
  WalkRoutines walk_sa, walk_isa;
  const SearchRoutines* search;
  /// These replace each position j by LCP[ISA[j]].
  void (*lengths)(const LcpView&, u64* values, std::size_t count);
  void (*narrow_lengths)(const LcpView&, u32* values, std::size_t count);
  void (*prefixes)(const WaveletView&, PrefixQuery, PrefixTile&, std::size_t count);

  /// Each writes a bit for each of the scan_block positions from `begin`. See
  /// simd/scan/sync_scan.hpp.
  void (*scan_sync)(const TextView&, u64 tau, u64 begin, const SyncBits& out);
  void (*scan_windows)(const TextView&, u64 length, u64 window, u64 begin, u64* chosen);
  void (*scan_sample)(const TextView&, u64 length, u16 sample_mask, u64 begin, u64* chosen);

  /// Copies `words` words of `chosen`, whose first bit is position `begin`, keeping the positions
  /// whose first chunk is from `least` to `most`.
  void (*scan_keys)(const TextView&, u64 begin, const u64* chosen, u64 words, u64 least, u64 most,
                    u64* kept);

  /// A stable sort by key. `to` may be `from`.
  void (*sort_small)(const Keyed* from, Keyed* to, std::size_t count);

  /// Adds up `count` loads at the given offsets. It exists so that the two ways to load can be
  /// timed.
  u64 (*sum_loads)(const u8* base, const u64* offsets, std::size_t count);
};

/// With `gathers`, lanes load by the gather instruction, and otherwise one by one.
#define SUFSYNC_DECLARE_ROUTINES(set)          \
  namespace set {                              \
  const Routines& routines(bool gathers);      \
  extern const SearchRoutines search_routines; \
  }
SUFSYNC_DECLARE_ROUTINES(scalar)
SUFSYNC_DECLARE_ROUTINES(scalar_popcnt)
SUFSYNC_DECLARE_ROUTINES(avx2)
SUFSYNC_DECLARE_ROUTINES(avx512)
SUFSYNC_DECLARE_ROUTINES(neon)
#undef SUFSYNC_DECLARE_ROUTINES

}  // namespace sufsync::detail
