// What all structures of the sync layout share: a run-length BWT, and reading the text by way of
// the two arrays.
#pragma once

#include "host/layouts/common/structure.hpp"

namespace sufsync::detail {

class SyncStructure : public Structure {
 public:
  using Structure::Structure;

  [[nodiscard]] Steps steps(const Codes& codes, u64 searches) const final;
  [[nodiscard]] std::optional<DeviceCall> search_call() const final;
  u64 complete_search_tables(const Codes& codes, Store& store, u64 room) final;
  [[nodiscard]] u64 excerpt_size() const final { return 256; }
  void read_text(const Routines& routines, const Codes& codes,
                 std::span<const Excerpt> excerpts) const final;

  /// Returns how many searches repay making a run-length BWT in memory, or npos if none would.
  [[nodiscard]] u64 searches_to_repay_bwt() const;
  /// Makes that BWT on all threads, and returns its steps. With `may_fail`, it returns nothing if
  /// the text turns out to have too many BWT runs.
  [[nodiscard]] Steps steps_in_memory(const Codes& codes, bool may_fail) const;

  /// Gives, for each position in the ranges, some rank whose suffix starts with that position's
  /// symbol.
  virtual void read_first_symbols(const Routines& routines,
                                  std::span<const Consecutive> ranges) const = 0;

  /// Gives, for each rank, the ranks around it whose suffixes probably start alike, as far as that
  /// is cheap to tell.
  virtual void find_alike(std::span<const u64> ranks, Interval* alike) const = 0;

 protected:
  /// Returns a map that cuts the ranks at about the places where BWT runs end. The map has no
  /// buckets if the structure has no such thing.
  [[nodiscard]] virtual PieceMap rank_pieces() const { return {}; }

  /// Returns the places around this one, up to the nearest one of `ends` on either side. It looks
  /// only a few words far.
  static Interval between_ones(const BitVector& ends, u64 place);
};

}  // namespace sufsync::detail
