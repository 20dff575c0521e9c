// The bytes of the records that a reader has passed, as they stand in their files.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// A record has all the bytes up to the next one's start, and a file's first has those before it.
class RawRecords {
 public:
  /// Returns where the file's reader appends its bytes.
  std::string* start_file() {
    if (!bytes_.empty() && bytes_.back() != '\n' && bytes_.back() != '\r') bytes_ += '\n';
    file_start_ = dropped_ + bytes_.size();
    is_first_ = true;
    return &bytes_;
  }
  /// Says that the file's bytes up to here are a table's heading, which belongs to no record. Only
  /// the first file's is kept.
  void end_heading(u64 offset) {
    if (starts_.empty()) heading_ = bytes_.substr(file_start_ - dropped_, offset);
    bytes_.erase(file_start_ - dropped_, offset);
    file_start_ -= offset;
    is_first_ = false;
  }
  /// Returns that heading, once.
  std::string take_heading() { return std::exchange(heading_, {}); }

  void start_record(u64 offset) {
    starts_.push_back(file_start_ + (std::exchange(is_first_, false) ? 0 : offset));
  }
  /// Ends the last record.
  void finish() { starts_.push_back(dropped_ + bytes_.size()); }

  /// Returns a record's bytes. The next record must have started, or finish() must have been
  /// called.
  [[nodiscard]] std::string_view operator[](u64 record) const {
    return std::string_view(bytes_).substr(starts_[record] - dropped_,
                                           starts_[record + 1] - starts_[record]);
  }
  /// Forgets all but the record that has just started.
  void drop_ended() {
    bytes_.erase(0, starts_.back() - dropped_);
    dropped_ = starts_.back();
    starts_ = {dropped_};
  }

 private:
  std::string bytes_, heading_;
  std::vector<u64> starts_;
  u64 dropped_ = 0, file_start_ = 0;
  bool is_first_ = false;
};

}  // namespace sufsync::detail
