// What an Index owns.
#pragma once

#include <mutex>

#include <sufsync/index.hpp>

#include "host/file/container.hpp"
#include "host/index/layout_flags.hpp"
#include "host/input/formats/table.hpp"
#include "host/layouts/common/structure.hpp"
#include "host/text/holders.hpp"
#include "host/text/record_table.hpp"
#include "host/text/strands.hpp"

namespace sufsync::detail {

/// What the file holds. It points into memory that IndexData owns.
struct IndexView {
  u32 version = newest_version;
  u64 n = 0;
  Only only = Only::both;
  Origin origin;
  TextTables text;
  std::shared_ptr<Structure> structure;
  std::optional<LcpView> lcp;
  LayoutFlags given;  // from format version 4 on

  [[nodiscard]] bool answers(Query query) const {
    return query == Query::lcp ? lcp.has_value() : arrays_of(only).has(query);
  }
  [[nodiscard]] bool can_search() const { return structure->has_steps() || only == Only::both; }
  [[nodiscard]] Content content() const {
    if (text.symbol_bytes != 1) return Content::tokens;
    return origin.is_sequence ? Content::sequences : Content::text;
  }
};

/// What a query may take beside the index.
struct QueryMemory {
  u64 bound = 0;  // OpenOptions::memory
  /// For a batch of patterns and its answers, or for sorting.
  u64 working = u64{1} << 28;
  /// For what a query makes in proportion to the text, and frees at its end.
  u64 spare = npos;
  /// For the tables that searches make and keep.
  u64 tables = npos;

  /// Returns what is spare beside so many bytes. Throws if the `query` cannot have them.
  [[nodiscard]] u64 take(u64 bytes, std::string_view query) const;

  /// Divides a bound, of which the index takes `held`. Throws if that leaves too little. `what`
  /// names the index.
  static QueryMemory within(u64 bound, u64 held, const std::string& what);
};

class Device;
class Folder;
struct Upload;
struct KeptFinder;

/// For a folder, the view has no structure, and of the tables only the alphabet and the first
/// ranks.
struct IndexData {
  IndexView view;
  RecordTable records{view.text, view.n};
  Store store;
  Buffer file;  // if it was opened
  /// It is shared, since it outlasts the indexes that a build tries and discards.
  std::shared_ptr<Store> lcp_store;
  u64 bytes = 0;       // of the file
  bool force = false;  // BuildOptions::force
  u64 id = 0;          // Contents::id
  QueryMemory memory;
  std::shared_ptr<const Folder> folder;  // null for a file
  /// For a shard: whether its folder is of nucleotides.
  std::optional<bool> has_strands;
  std::shared_ptr<const IndexData> lender;  // Another may own what the view points to.

  /// Returns the same index without what its queries have made.
  static std::shared_ptr<IndexData> borrowed_from(const std::shared_ptr<const IndexData>& lender);
  /// Throws for a folder, which has no ranks of its own. `what` needs them.
  void require_file(std::string_view what) const;

  // Each of these is made on first use, and then kept.
  [[nodiscard]] const Codes& codes() const;
  [[nodiscard]] const Strands& strands() const;
  [[nodiscard]] const HolderTable& holders(Holder by) const;

  // What the floors above keep with the index. Both are guarded by fork_safe_mutex().
  mutable std::map<const Device*, std::shared_ptr<Upload>> uploads;
  mutable std::shared_ptr<KeptFinder> finder;

 private:
  mutable std::once_flag codes_made_, strands_made_;
  mutable std::unique_ptr<const Strands> strands_;
  mutable std::unique_ptr<const Codes> codes_;
  mutable std::array<std::once_flag, 4> holders_made_;
  mutable std::array<std::unique_ptr<const HolderTable>, 4> holders_;
};

/// Returns an index's data, and keeps it alive.
inline std::shared_ptr<const IndexData> shared_data(const Index& index) {
  return {std::make_shared<Index>(index), &index.data()};
}

}  // namespace sufsync::detail
