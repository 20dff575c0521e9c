// The holders of an index, whether that is a file or a folder.
#pragma once

#include "host/index/folder.hpp"

namespace sufsync::detail {

class Holders {
 public:
  /// Throws if they are files, and the index does not know those.
  Holders(const IndexData& index, Holder by);

  [[nodiscard]] u64 count() const;
  [[nodiscard]] std::string_view name(u64 holder) const;
  [[nodiscard]] u64 of_record(u64 record) const;
  /// Replaces each position by the number of its holder.
  void find(std::span<u64> positions) const;
  /// Returns the number in a folder of one shard's holder.
  [[nodiscard]] u64 of_shard(u64 shard, u64 own) const {
    return by_ == Holder::record ? (*index_.folder)[shard].first_record + own
                                 : index_.folder->holders(by_).numbers[shard].at(own);
  }
  /// The index must be a file.
  [[nodiscard]] const HolderTable& table() const { return index_.holders(by_); }

 private:
  const IndexData& index_;
  Holder by_;
};

/// As Index::find_holder, but it throws an error that shows some holders if there is no such one.
u64 holder_named(const Index& index, std::string_view name, Holder by);

}  // namespace sufsync::detail
