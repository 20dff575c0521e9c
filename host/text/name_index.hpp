// Finds records by name.
#pragma once

#include <functional>
#include <string_view>

#include "host/base/buffer.hpp"

namespace sufsync::detail {

/// A hash table of record numbers. It is filled in parallel.
class NameIndex {
 public:
  using NameOf = std::function<std::string_view(u64 record)>;
  static constexpr u64 bytes_a_record = 12;

  struct Found {
    u64 record;  // the first of that name, or npos
    bool repeated;
  };

  NameIndex(u64 records, NameOf name_of);

  [[nodiscard]] Found find(std::string_view name) const;
  /// The first record whose name a later one has too, or npos.
  [[nodiscard]] u64 first_repeated() const;

 private:
  [[nodiscard]] u64 home(u64 hash) const;
  void insert(u64 record, u64 hash);

  NameOf name_of_;
  Array<u64>
      slots_;  // From the low bits up: the record plus 1, whether it repeats, part of the hash.
};

}  // namespace sufsync::detail
