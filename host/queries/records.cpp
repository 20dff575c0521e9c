// The records of an Index.
#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/index/index_data.hpp"

namespace sufsync {

using detail::u64;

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

u64 Index::record_at(u64 position) const {
  const detail::TextTables& text = data_->view.text;
  if (position >= size())
    throw RangeError(detail::out_of_range("position", std::to_string(position), size()));
  return detail::partition_point(text.records - 1,
                                 [&](u64 i) { return text.record_starts.get(i + 1) <= position; });
}

u64 Index::find_record(std::string_view name) const {
  const auto [first, repeated] = data_->names().find(name);
  if (!repeated) return first;
  u64 second = first + 1;
  while (data_->view.text.record_name(second) != name) ++second;
  throw Error("the name " + detail::quoted(name) + " is ambiguous: records " +
              std::to_string(first) + " and " + std::to_string(second) + " both have it; #" +
              std::to_string(first) + " asks by number");
}

}  // namespace sufsync
