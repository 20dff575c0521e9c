// What all structures of the sync layout share: finding patterns, and reading the text, by way of
// the two arrays.
#pragma once

#include "host/layouts/common/structure.hpp"

namespace sufsync::detail {

class SyncStructure : public Structure {
 public:
  using Structure::Structure;

  [[nodiscard]] Arrays needed_to_find() const final {
    return {stored_bwt() == nullptr, stored_bwt() == nullptr};
  }
  [[nodiscard]] std::unique_ptr<Finder> make_finder(const Codes& codes, u64 patterns) const final;
  [[nodiscard]] std::optional<DeviceCall> search_call() const final;
  void complete_search_tables(const Codes& codes, Store& store) final;
  [[nodiscard]] u64 excerpt_size() const final { return 256; }
  void read_text(const Routines& routines, const Codes& codes,
                 std::span<const Excerpt> excerpts) const final;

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
