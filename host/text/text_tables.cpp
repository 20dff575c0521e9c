#include "host/text/text_tables.hpp"

namespace sufsync::detail {
namespace {

Bytes store_names(std::span<const char> names, Store& store) {
  return store.pack(names.size(), 8, [&](u64 i) { return u64{static_cast<u8>(names[i])}; }).bytes;
}

std::string_view stored_name(const Packed& ends, Bytes names, u64 number) {
  const u64 end = min_of(ends.get(number), names.size);
  const u64 begin = number == 0 ? 0 : min_of(ends.get(number - 1), end);
  return {reinterpret_cast<const char*>(names.data) + begin, end - begin};
}

FileTables file_tables(const Records& records, Store& store) {
  const RecordFile unnamed;
  const auto files = records.files.empty() ? std::span(&unnamed, 1) : std::span(records.files);
  std::string names;
  std::vector<u64> ends;
  for (const RecordFile& file : files) ends.push_back((names += file.name).size());
  const u64 count = files.size();
  return {count,
          store.pack(count, width_of(records.size()), [&](u64 i) { return files[i].first_record; }),
          store.pack(count, 1, [&](u64 i) { return u64{files[i].is_prefix}; }),
          store.pack(count, width_of(names.size()), [&](u64 i) { return ends[i]; }),
          store_names(names, store)};
}

}  // namespace

std::string_view FileTables::name(u64 file) const { return stored_name(name_ends, names, file); }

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
  tables.names = store_names(records.names.span(), store);
  tables.files = file_tables(records, store);
  return tables;
}

std::string_view TextTables::record_name(u64 record) const {
  return stored_name(name_ends, names, record);
}

}  // namespace sufsync::detail
