// The walk layout, as the rest of the library sees it.
#pragma once

#include "host/file/container.hpp"
#include "host/layouts/common/structure.hpp"

namespace sufsync::detail {

class WalkStructure : public Structure {
 public:
  WalkStructure(u64 n, const WalkView& view) : Structure(n), view_(view) {}

  [[nodiscard]] const WalkView& view() const { return view_; }

  [[nodiscard]] std::unique_ptr<Structure> copy() const override {
    return std::make_unique<WalkStructure>(*this);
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

  [[nodiscard]] Steps steps(const Codes& codes, u64 searches) const override;
  [[nodiscard]] std::optional<DeviceCall> search_call() const override {
    return DeviceCall{DeviceKernel::walk_search, &view_};
  }
  [[nodiscard]] u64 steps_a_jump() const override { return 2 * view_.stride + 4; }
  [[nodiscard]] u64 excerpt_size() const final { return 256; }
  void read_text(const Routines& routines, const Codes& codes,
                 std::span<const Excerpt> excerpts) const override;

 private:
  /// Finishes the tasks that have one row. There are at most walk_tile.
  void step_single_rows(const Routines& routines, const Codes& codes,
                        std::span<BackwardTask> tasks) const;
  /// Reads at most walk_tile parts of excerpts, each by one chain of LF, and uses them up.
  void read_by_lf(const Routines& routines, const Codes& codes, std::span<Excerpt> parts) const;

  WalkView view_;
};

std::unique_ptr<Structure> blank_walk(const Contents& contents);

}  // namespace sufsync::detail
