// The sync layout by groups: the wavelet structure, and the direct one of format version 1.
#pragma once

#include "host/layouts/sync/sync_structure.hpp"

namespace sufsync::detail {

class GroupStructure : public SyncStructure {
 public:
  GroupStructure(u64 n, const GroupView& view) : SyncStructure(n), view_(view) {}

  [[nodiscard]] const GroupView& view() const { return view_; }

  [[nodiscard]] std::unique_ptr<Structure> copy() const override {
    return std::make_unique<GroupStructure>(*this);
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

  [[nodiscard]] bool reads_ranges(Query query) const override {
    return query == Query::sa && view_.has_wavelet == 0;
  }
  void answer_ranges(const Routines& routines, Query query,
                     std::span<const Consecutive> ranges) const override;
  void read_first_symbols(const Routines& routines,
                          std::span<const Consecutive> ranges) const override;
  void find_alike(std::span<const u64> ranks, Interval* alike) const override;

 private:
  GroupView view_;
};

}  // namespace sufsync::detail
