// The sync layout's direct structure: a chain of nested synchronizing sets.
#pragma once

#include "host/layouts/sync/sync_structure.hpp"

namespace sufsync::detail {

class ChainStructure : public SyncStructure {
 public:
  ChainStructure(u64 n, const ChainView& view) : SyncStructure(n), view_(view) {}

  [[nodiscard]] const ChainView& view() const { return view_; }

  [[nodiscard]] std::unique_ptr<Structure> copy() const override {
    return std::make_unique<ChainStructure>(*this);
  }
  void visit(FieldVisitor& visitor) override { view_.visit(visitor); }
  [[nodiscard]] const char* unbacked_field() const override;
  void describe(Info& info) const override;

  [[nodiscard]] u64 answer_one(const Routines& routines, Query query, u64 value) const override;
  void answer(const Routines& routines, Query query, Regrouping regrouping,
              std::span<const u64> queries, u64* answers) const override;
  void answer(const Routines& routines, Query query, Regrouping regrouping,
              std::span<const u32> queries, u32* answers) const override;
  [[nodiscard]] DeviceCall device_call(Query query) const override;

  [[nodiscard]] bool reads_ranges(Query /*query*/) const override { return true; }
  void answer_ranges(const Routines& routines, Query query,
                     std::span<const Consecutive> ranges) const override;
  [[nodiscard]] std::optional<Array<U40>> bwt_changes(
      const Codes& codes, const std::function<void(u64)>& expect) const override;
  void keep_only(Arrays kept) override;
  void find_text(Direction direction, std::span<TextSpot> spots) const override;
  void read_first_symbols(const Routines& routines,
                          std::span<const Consecutive> ranges) const override;
  void find_alike(std::span<const u64> ranks, Interval* alike) const override;

 private:
  [[nodiscard]] PieceMap rank_pieces() const override { return view_.sa.maps[0]; }

  ChainView view_;
};

}  // namespace sufsync::detail
