#include "host/text/record_table.hpp"

#include "host/base/message.hpp"

namespace sufsync::detail {

RecordTable::Part RecordTable::part_with(u64 value, u64 Part::*field) const {
  if (parts_.empty()) return {&text_, n_};
  return parts_[partition_point(parts_.size() - 1,
                                [&](u64 i) { return parts_[i + 1].*field <= value; })];
}

RecordTable::Part RecordTable::part_of(u64 number) const {
  if (number >= count()) throw RangeError(out_of_range("record", std::to_string(number), count()));
  return part_with(number, &Part::first_record);
}

std::string_view RecordTable::name_of(u64 number) const {
  const Part part = part_of(number);
  return part.text->record_name(number - part.first_record);
}

Record RecordTable::operator[](u64 number) const {
  const auto [text, n, start, first] = part_of(number);
  const u64 own = number - first;
  const u64 end = own + 1 == text->records ? n : min_of(n, text->record_starts.get(own + 1) - 1);
  return {text->record_name(own), {start + min_of(end, text->record_starts.get(own)), start + end}};
}

u64 RecordTable::at(u64 position) const {
  if (position >= n_) throw RangeError(out_of_range("position", std::to_string(position), n_));
  const Part part = part_with(position, &Part::start);
  return part.first_record + part.text->record_at(position - part.start, 0, part.text->records - 1);
}

std::optional<std::string_view> RecordTable::file_of(u64 number) const {
  const Part part = part_of(number);
  const FileTables& files = part.text->files;
  if (files.count == 0) return std::nullopt;
  return files.name(partition_point(files.count - 1, [&](u64 i) {
    return files.first_records.get(i + 1) <= number - part.first_record;
  }));
}

u64 RecordTable::find(std::string_view name) const {
  const auto [first, repeated] = names().find(name);
  if (!repeated) return first;
  u64 second = first + 1;
  while (name_of(second) != name) ++second;
  throw Error("the name " + detail::quoted(name) + " is ambiguous: records " +
              std::to_string(first) + " and " + std::to_string(second) + " both have it; " +
              printable(name) + "#" + std::to_string(first) + " asks for the first");
}

const NameIndex& RecordTable::names() const {
  std::call_once(names_made_, [&] {
    names_ = std::make_unique<NameIndex>(count(), [this](u64 record) { return name_of(record); });
  });
  return *names_;
}

}  // namespace sufsync::detail
