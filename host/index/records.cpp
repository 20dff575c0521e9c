// The records of an Index.
#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/index/index_data.hpp"

namespace sufsync {

using detail::u64;

Content Index::content() const { return data_->view.content(); }

u64 Index::records() const { return data_->view.text.records; }

Record Index::record(u64 number) const {
  const detail::TextTables& text = data_->view.text;
  if (number >= text.records)
    throw RangeError(detail::out_of_range("record", std::to_string(number), text.records));
  const u64 end = number + 1 == text.records
                      ? size()
                      : detail::min_of(size(), text.record_starts.get(number + 1) - 1);
  return {text.record_name(number), {detail::min_of(end, text.record_starts.get(number)), end}};
}

std::string_view Index::record_file(u64 number) const {
  const detail::FileTables& files = data_->view.text.files;
  if (files.count == 0) {
    throw Error("this index is of format version " + std::to_string(data_->view.version) +
                ", which does not know its records' files; build it again from them");
  }
  if (number >= records())
    throw RangeError(detail::out_of_range("record", std::to_string(number), records()));
  return files.name(detail::partition_point(
      files.count - 1, [&](u64 i) { return files.first_records.get(i + 1) <= number; }));
}

u64 Index::record_at(u64 position) const {
  const detail::TextTables& text = data_->view.text;
  if (position >= size())
    throw RangeError(detail::out_of_range("position", std::to_string(position), size()));
  return text.record_at(position, 0, text.records - 1);
}

u64 Index::find_record(std::string_view name) const {
  const auto [first, repeated] = data_->names().find(name);
  if (!repeated) return first;
  u64 second = first + 1;
  while (data_->view.text.record_name(second) != name) ++second;
  throw Error("the name " + detail::quoted(name) + " is ambiguous: records " +
              std::to_string(first) + " and " + std::to_string(second) + " both have it; " +
              detail::printable(name) + "#" + std::to_string(first) + " asks for the first");
}

}  // namespace sufsync
