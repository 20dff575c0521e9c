// Finds the windows of a folder's text that repeat, within a shard or across shards.
#pragma once

#include "host/file/scratch.hpp"
#include "host/index/folder.hpp"

namespace sufsync::detail {

/// As repeated_windows, for a folder. Its time does not grow with the number of shards.
class RepeatedWindowsOfShards {
 public:
  RepeatedWindowsOfShards(const IndexData& index, Backend backend, u64 least, bool keep_first);

  /// Returns the bits of a shard. The shards are asked for in order.
  BitBuffer starts_of(u64 shard);

 private:
  const Folder& folder_;
  /// The windows that repeat within their shard, and those that another shard has. Each list has
  /// the first position and the number of some consecutive windows, in order.
  std::array<Spool, 2> lists_{Spool(u64{1} << 20), Spool(u64{1} << 20)};
  std::vector<Spool::Reader> readers_;
};

}  // namespace sufsync::detail
