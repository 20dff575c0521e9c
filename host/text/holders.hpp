// Which record, file, sample or haplotype holds each position.
#pragma once

#include "host/text/codes.hpp"

namespace sufsync::detail {

class HolderTable {
 public:
  /// For files, the text's tables must know them.
  HolderTable(const TextTables& text, u64 n, Holder by);

  [[nodiscard]] u64 count() const { return by_ == Holder::record ? text_.records : names_.size(); }
  [[nodiscard]] std::string_view name(u64 holder) const {
    return by_ == Holder::record ? text_.record_name(holder) : names_[holder];
  }

  [[nodiscard]] u64 holder_of(u64 record) const {
    return by_ == Holder::record ? record : u64{holders_[record]};
  }

  /// Replaces each position by the number of its holder.
  void find(std::span<u64> positions) const;

 private:
  static constexpr u32 several = ~u32{0};

  const TextTables& text_;
  Holder by_;
  std::vector<std::string_view> names_;
  std::vector<U40> holders_;  // of each record
  /// The positions are cut into equal cells. For each cell, these have the record at its start, and
  /// the holder of the whole cell, or `several`.
  u64 cell_shift_;
  std::vector<U40> first_records_;
  std::vector<u32> cell_holders_;
};

}  // namespace sufsync::detail
