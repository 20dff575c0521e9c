// The records of a text, while it is read and built.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "host/base/buffer.hpp"

namespace sufsync::detail {

/// A file that gave at least one record.
struct RecordFile {
  u64 first_record = 0;
  std::string name;
  bool is_prefix = false;  // of its records' names, by BuildOptions::name_by_file
};

struct Records {
  Growing<U40> starts;  // A separator stands before each but the first.
  Growing<char> names;  // joined
  Growing<U40> name_ends;
  std::vector<RecordFile> files;  // Empty stands for one with no name.

  /// Returns a single record with no name.
  static Records whole() {
    Records records;
    records.add(0, "");
    return records;
  }

  static u64 bytes_for(std::string_view name) { return 2 * sizeof(U40) + name.size(); }

  void add(u64 start, std::string_view name) {
    starts.push_back(start);
    names.append(name);
    name_ends.push_back(names.size());
  }

  [[nodiscard]] u64 size() const { return starts.size(); }
  [[nodiscard]] u64 bytes() const { return 2 * sizeof(U40) * size() + names.size(); }
  [[nodiscard]] std::string_view name(u64 record) const {
    const u64 begin = record == 0 ? 0 : u64{name_ends[record - 1]};
    return {names.data() + begin, name_ends[record] - begin};
  }
};

}  // namespace sufsync::detail
