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

class Device;
struct Upload;
struct KeptFinder;

struct IndexData {
  IndexView view;
  RecordTable records{view.text, view.n};
  Store store;
  /// It is shared, since it outlasts the indexes that a build tries and discards.
  std::shared_ptr<Store> lcp_store;
  u64 bytes = 0;       // of the file
  bool force = false;  // BuildOptions::force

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

}  // namespace sufsync::detail
