// The records of an indexed text, by number and by name.
#pragma once

#include <mutex>

#include "host/text/name_index.hpp"
#include "host/text/text_tables.hpp"

namespace sufsync::detail {

class RecordTable {
 public:
  /// The records of one file: a whole index, or a shard. One separator stands between two parts.
  struct Part {
    const TextTables* text;
    u64 n;
    u64 start = 0, first_record = 0;
  };

  /// It keeps both references, which need not have their values yet.
  RecordTable(const TextTables& text, const u64& n) : text_(text), n_(n) {}
  /// Makes it the table of a folder. The constructor's tables then give only the number of records.
  void set_parts(std::vector<Part> parts) { parts_ = std::move(parts); }

  [[nodiscard]] u64 count() const { return text_.records; }
  /// The length of the whole text.
  [[nodiscard]] u64 symbols() const { return n_; }
  /// Index::record.
  [[nodiscard]] Record operator[](u64 number) const;
  /// Index::record_at.
  [[nodiscard]] u64 at(u64 position) const;
  /// Index::record_file. It returns nothing if the record's part does not know its files.
  [[nodiscard]] std::optional<std::string_view> file_of(u64 number) const;
  /// Index::find_record.
  [[nodiscard]] u64 find(std::string_view name) const;
  /// It is made on first use, and then kept.
  [[nodiscard]] const NameIndex& names() const;

 private:
  /// Returns the last part in which this field is at most `value`.
  [[nodiscard]] Part part_with(u64 value, u64 Part::*field) const;
  /// Throws unless there is such a record.
  [[nodiscard]] Part part_of(u64 number) const;
  [[nodiscard]] std::string_view name_of(u64 number) const;

  const TextTables& text_;
  const u64& n_;
  std::vector<Part> parts_;
  mutable std::once_flag names_made_;
  mutable std::unique_ptr<const NameIndex> names_;
};

}  // namespace sufsync::detail
