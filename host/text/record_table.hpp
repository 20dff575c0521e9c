// The records of an indexed text, by number and by name.
#pragma once

#include <mutex>

#include "host/text/name_index.hpp"
#include "host/text/text_tables.hpp"

namespace sufsync::detail {

class RecordTable {
 public:
  /// It keeps both references, which need not have their values yet.
  RecordTable(const TextTables& text, const u64& n) : text_(text), n_(n) {}

  [[nodiscard]] u64 count() const { return text_.records; }
  /// The length of the whole text.
  [[nodiscard]] u64 symbols() const { return n_; }
  /// Index::record.
  [[nodiscard]] Record operator[](u64 number) const;
  /// Index::find_record.
  [[nodiscard]] u64 find(std::string_view name) const;
  /// It is made on first use, and then kept.
  [[nodiscard]] const NameIndex& names() const;

 private:
  const TextTables& text_;
  const u64& n_;
  mutable std::once_flag names_made_;
  mutable std::unique_ptr<const NameIndex> names_;
};

}  // namespace sufsync::detail
