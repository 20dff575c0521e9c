// The bytes of the records that a reader has passed, as they stand in their files.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// A record has all the bytes up to the next one's start, unless it is ended sooner. A file's first
/// has those before it too.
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
    if (!has_started_) heading_ = bytes_.substr(file_start_ - dropped_, offset);
    bytes_.erase(file_start_ - dropped_, offset);
    file_start_ -= offset;
    is_first_ = false;
  }
  /// Returns that heading, once.
  std::string take_heading() { return std::exchange(heading_, {}); }

  void start_record(u64 offset) {
    const u64 start = file_start_ + (std::exchange(is_first_, false) ? 0 : offset);
    close(start);
    records_.push_back({start, open});
    has_started_ = true;
  }
  /// Says that the bytes from here to the next record's start belong to none.
  void end_record(u64 offset) {
    close(file_start_ + offset);
    is_first_ = false;
  }
  /// Ends the last record.
  void finish() { close(dropped_ + bytes_.size()); }

  /// Returns the bytes of a record that has ended.
  [[nodiscard]] std::string_view operator[](u64 record) const {
    const auto [begin, end] = records_[record];
    return std::string_view(bytes_).substr(begin - dropped_, end - begin);
  }
  /// Forgets the records that have ended.
  void drop_ended() {
    if (records_.empty()) return;
    const auto last = records_.back();
    const u64 kept = last.second == open ? last.first : last.second;
    bytes_.erase(0, kept - dropped_);
    dropped_ = kept;
    records_.assign(u64{last.second == open}, last);
  }

 private:
  static constexpr u64 open = ~u64{0};

  void close(u64 end) {
    if (!records_.empty() && records_.back().second == open) records_.back().second = end;
  }

  std::string bytes_, heading_;
  std::vector<std::pair<u64, u64>> records_;  // where each begins and ends
  u64 dropped_ = 0, file_start_ = 0;
  bool is_first_ = false, has_started_ = false;
};

}  // namespace sufsync::detail
