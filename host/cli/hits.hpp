// What the commands that print hits share.
#pragma once

#include "host/base/both_strands.hpp"
#include "host/cli/command.hpp"

namespace sufsync::cli {

using detail::for_hits;

/// Finds the record that holds a position. Hits come in order, so that is mostly the record of the
/// hit before.
class RecordCursor {
 public:
  RecordCursor(const Index& index, bool for_bed) : index_(index), for_bed_(for_bed) {}

  /// Returns the position's offset in its record.
  u64 move_to(u64 position) {
    if (position < positions_.begin || position >= positions_.end) {
      const u64 number = index_.record_at(position);
      const Record record = index_.record(number);
      positions_ = record.positions;
      name_ = for_bed_ ? index_.record_label(number) : detail::printable(record.name, npos);
    }
    return position - positions_.begin;
  }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] u64 length() const { return positions_.size(); }

 private:
  const Index& index_;
  bool for_bed_;
  Interval positions_;
  std::string name_;
};

}  // namespace sufsync::cli
