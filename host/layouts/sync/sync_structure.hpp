// What the sync layout's structures share: they find patterns and read text by their two arrays.
#pragma once

#include "host/file/container.hpp"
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

  /// For each position of the ranges, a rank whose suffix starts with the same symbol.
  virtual void read_first_symbols(const Routines& routines,
                                  std::span<const Consecutive> ranges) const = 0;

  /// For each rank, those around it that probably start alike, as far as is cheap to tell.
  virtual void find_alike(std::span<const u64> ranks, Interval* alike) const = 0;

 protected:
  /// What cuts the ranks about where the runs of the BWT end. It has no buckets if nothing does.
  [[nodiscard]] virtual PieceMap rank_pieces() const { return {}; }

  /// The places around this one, up to the marks on either side, as far as a few words tell.
  static Interval between_marks(const Marks& ends, u64 place);
};

std::unique_ptr<Structure> blank_sync(const Contents& contents);

}  // namespace sufsync::detail
