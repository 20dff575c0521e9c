// Tells whether each record of an index equals an earlier one, as they are read in turn.
#pragma once

#include "host/base/checksum.hpp"
#include "host/base/hash_index.hpp"
#include "host/index/index_data.hpp"

namespace sufsync::detail {

class EqualRecords {
 public:
  /// The index has ISA.
  explicit EqualRecords(const Index& index) : index_(index) {
    (void)index.data().memory.take(
        index.records() * (HashIndex::bytes_a_string + 2 * sizeof(Known)),
        "dropping equal records");
  }

  /// Takes the symbols of a record.
  bool has_earlier(u64 record, std::span<const u32> symbols) {
    const u64 hash =
        hash_of_bytes({reinterpret_cast<const u8*>(symbols.data()), symbols.size_bytes()});
    const auto is_equal = [&](u64 number) {
      if (known_[number].hash != hash) return false;
      const Interval positions = index_.record(known_[number].record).positions;
      if (std::exchange(held_number_, number) != number) {  // One record may have many copies.
        held_.resize(positions.size());
        index_.extract({&positions, 1}, held_, {1});
      }
      return std::ranges::equal(held_, symbols);
    };
    if (table_.find(hash, is_equal).number != HashIndex::missing) return true;
    known_.push_back({hash, record});
    table_.add(hash, [&](u64 number) { return known_[number].hash; });
    return false;
  }

 private:
  struct Known {
    u64 hash, record;
  };

  const Index& index_;
  HashIndex table_;
  std::vector<Known> known_;  // the distinct records
  std::vector<u32> held_;
  u64 held_number_ = npos;
};

}  // namespace sufsync::detail
