// The records of an Index.
#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/index/index_data.hpp"
#include "host/input/regions.hpp"

namespace sufsync {

using detail::u64;

Content Index::content() const { return data_->view.content(); }

u64 Index::records() const { return data_->view.text.records; }

Record Index::record(u64 number) const { return data_->records[number]; }

std::string_view Index::record_file(u64 number) const {
  if (const auto file = data_->records.file_of(number)) return *file;
  throw Error("this index is of format version " + std::to_string(data_->view.version) +
              ", which does not know its records' files; build it again from them");
}

u64 Index::record_at(u64 position) const { return data_->records.at(position); }

u64 Index::find_record(std::string_view name) const { return data_->records.find(name); }

std::string Index::record_label(u64 number) const { return bed_name(data_->records, number); }

u64 Index::find_label(std::string_view label) const {
  try {
    return record_called(data_->records, label);
  } catch (const RangeError&) {
    return npos;  // It is #K, and there is no record K.
  }
}

Interval Index::region(std::string_view region, const Notice& notice) const {
  detail::Notes notes(notice);
  return parse_region(data_->records, region, notes);
}

}  // namespace sufsync
