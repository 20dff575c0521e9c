// Binary integers of any size, sign and byte order.
#pragma once

#include <vector>

#include "host/input/stream/source.hpp"

namespace sufsync::detail {

struct IntegerType {
  u64 bytes = 1;
  bool is_signed = false;
  bool big_endian = false;

  /// A value as IntegerReader gives it, in decimal.
  [[nodiscard]] std::string shown(u64 value) const {
    return is_signed ? std::to_string(static_cast<std::int64_t>(value)) : std::to_string(value);
  }
};

class IntegerReader {
 public:
  /// If the file's header gives a `count`, it must hold that many. `noun` is a plural, for
  /// messages.
  IntegerReader(std::unique_ptr<Source> source, IntegerType type, std::optional<u64> count,
                const char* noun)
      : source_(std::move(source)), type_(type), count_(count), noun_(noun) {}

  /// Skips this many values. It must come before the first next().
  void discard(u64 count);
  /// Returns some more values, which are valid until the next call. The result is empty only at the
  /// end. A negative value has 2^64 added.
  std::span<const u64> next();

  [[nodiscard]] const std::string& name() const { return source_->name(); }
  [[nodiscard]] const IntegerType& type() const { return type_; }

 private:
  void convert(std::span<const u8> bytes);
  void check_size(bool ended) const;

  std::unique_ptr<Source> source_;
  IntegerType type_;
  std::optional<u64> count_;
  const char* noun_;
  std::span<const u8> rest_;
  std::vector<u8> partial_;  // an integer that goes on in the source's next bytes
  std::vector<u64> values_;
  u64 bytes_read_ = 0;
};

}  // namespace sufsync::detail
