// Finds records by name.
#pragma once

#include <functional>
#include <string_view>

#include "host/base/hash_index.hpp"

namespace sufsync::detail {

/// It is filled in parallel.
class NameIndex {
 public:
  using NameOf = std::function<std::string_view(u64 record)>;
  static constexpr u64 bytes_a_record = 12;

  NameIndex(u64 records, NameOf name_of);

  static u64 hash_of(std::string_view name) { return std::hash<std::string_view>()(name); }

  /// Returns the first record of that name, or npos, and whether a later one has it too.
  [[nodiscard]] HashIndex::Found find(std::string_view name) const;
  /// The first record whose name a later one has too, or npos.
  [[nodiscard]] u64 first_repeated() const;

 private:
  NameOf name_of_;
  HashIndex table_;
};

}  // namespace sufsync::detail
