#include "host/text/text_tables.hpp"

namespace sufsync::detail {

TextTables TextTables::of(const PackedText& text, Store& store) {
  const auto pack = [&](const auto& values, u64 most) {
    return store.pack(values.size(), width_of(most), [&](u64 i) { return u64{values[i]}; });
  };
  const Records& records = text.records;
  TextTables tables;
  tables.symbol_bytes = text.symbol_bytes;
  tables.first_ranks = pack(text.first_ranks(), text.view.size);
  tables.checksum = text.checksum();
  tables.sigma = text.alphabet.size();
  tables.alphabet = pack(text.alphabet, low_mask(8 * text.symbol_bytes));
  tables.records = records.size();
  tables.record_starts = pack(records.starts, text.view.size);
  tables.name_ends = pack(records.name_ends, records.names.size());
  tables.names =
      pack(std::span(reinterpret_cast<const u8*>(records.names.data()), records.names.size()), 255)
          .bytes;
  return tables;
}

std::string_view TextTables::record_name(u64 record) const {
  const u64 end = min_of(name_ends.get(record), names.size);
  const u64 begin = record == 0 ? 0 : min_of(name_ends.get(record - 1), end);
  return {reinterpret_cast<const char*>(names.data) + begin, end - begin};
}

}  // namespace sufsync::detail
