#include "host/text/holders.hpp"

#include "host/text/name_index.hpp"

namespace sufsync::detail {
namespace {

/// In the convention of PanSN a name is SAMPLE#HAPLOTYPE#CONTIG.
std::string_view before_hash_sign(std::string_view name, u64 signs) {
  u64 end = name.find('#');
  if (signs == 2 && end != npos) end = name.find('#', end + 1);
  return name.substr(0, end);
}

}  // namespace

HolderTable::HolderTable(const TextTables& text, u64 n, Holder by)
    : text_(text), by_(by), cell_shift_(width_of(n / min_of(256 * text.records, u64{1} << 18))) {
  const FileTables& files = text.files;
  HashIndex numbers;
  for (u64 record = 0, file = 0; by != Holder::record && record < text.records; ++record) {
    while (file + 1 < files.count && files.first_records.get(file + 1) <= record) ++file;
    const std::string_view file_name = files.count == 0 ? "" : files.name(file);
    std::string_view name = text.record_name(record);
    if (files.count != 0 && files.is_prefix.get(file) != 0 && name.starts_with(file_name) &&
        name.substr(file_name.size()).starts_with(':'))
      name.remove_prefix(file_name.size() + 1);
    name = by == Holder::file ? file_name : before_hash_sign(name, by == Holder::sample ? 1 : 2);
    const u64 hash = NameIndex::hash_of(name);
    const u64 known = numbers.find(hash, [&](u64 other) { return names_[other] == name; }).number;
    holders_.emplace_back(min_of(known, names_.size()));
    if (known != HashIndex::missing) continue;
    names_.push_back(name);
    numbers.add(hash, [&](u64 other) { return NameIndex::hash_of(names_[other]); });
  }
  for (u64 cell = 0, record = 0; cell <= (n >> cell_shift_) + 1; ++cell) {
    const u64 before = record;
    record = text.record_at(cell << cell_shift_, record, text.records - 1);
    first_records_.emplace_back(record);
    if (cell != 0)
      cell_holders_.push_back(
          before == record ? static_cast<u32>(min_of(holder_of(record), several)) : several);
  }
}

void HolderTable::find(std::span<u64> positions) const {
  const std::span<const u32> cells = cell_holders_;
  const u64 shift = cell_shift_;
  for (u64& position : positions) {
    const u64 cell = min_of(position >> shift, cells.size() - 1);
    position =
        cells[cell] != several
            ? cells[cell]
            : holder_of(text_.record_at(position, first_records_[cell], first_records_[cell + 1]));
  }
}

}  // namespace sufsync::detail
