// What an index keeps of its input besides the suffixes: the alphabet and the records.
#pragma once

#include <sufsync/index.hpp>

#include "host/base/bisect.hpp"
#include "host/base/bit_buffer.hpp"
#include "host/text/packed_text.hpp"

namespace sufsync::detail {

/// The files that the records came from. An index of version 1 or 2 has none.
struct FileTables {
  u64 count = 0;
  Packed first_records;
  Packed is_prefix;  // RecordFile::is_prefix
  Packed name_ends;
  Bytes names;

  [[nodiscard]] u64 bytes() const {
    return first_records.bytes.size + is_prefix.bytes.size + name_ends.bytes.size + names.size;
  }
  [[nodiscard]] std::string_view name(u64 file) const;

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.number("count", count, 1, max_text_size);
    visitor.child("first_records", first_records);
    visitor.child("is_prefix", is_prefix);
    visitor.child("name_ends", name_ends);
    visitor.part("names", names);
  }
};

struct TextTables {
  u64 symbol_bytes = 1;
  u64 checksum = 0;  // PackedText::checksum
  u64 sigma = 0;
  Packed alphabet;
  Packed first_ranks;  // PackedText::first_ranks
  u64 records = 1;
  Packed record_starts;
  Packed name_ends;
  Bytes names;
  FileTables files;

  static TextTables of(const PackedText& text, Store& store);

  [[nodiscard]] u64 bytes() const {
    return alphabet.bytes.size + first_ranks.bytes.size + record_starts.bytes.size +
           name_ends.bytes.size + names.size + files.bytes();
  }
  [[nodiscard]] std::string_view record_name(u64 record) const;
  /// The record, from `first` to `last`, that holds a position.
  [[nodiscard]] u64 record_at(u64 position, u64 first, u64 last) const {
    return first + partition_point(last - first, [&](u64 i) {
             return record_starts.get(first + i + 1) <= position;
           });
  }

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.number("symbol_bytes", symbol_bytes, 1, 4);
    visitor.number("checksum", checksum, 0, ~u64{0});
    visitor.number("sigma", sigma, 0, max_code_count);
    visitor.child("alphabet", alphabet);
    visitor.child("first_ranks", first_ranks);
    visitor.number("records", records, 1, max_text_size);
    visitor.child("record_starts", record_starts);
    visitor.child("name_ends", name_ends);
    visitor.part("names", names);
    if (visitor.version() >= 3) visitor.child("files", files);
  }
};

}  // namespace sufsync::detail
