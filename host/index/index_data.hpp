// What an Index owns.
#pragma once

#include <mutex>

#include <sufsync/index.hpp>

#include "host/base/bit_buffer.hpp"
#include "host/file/container.hpp"
#include "kernels/base/text.hpp"
#include "kernels/sync/sync.hpp"
#include "kernels/walk/walk.hpp"

namespace sufsync::detail {

/// What the index keeps of its input.
struct TextTables {
  u64 symbol_bytes = 1;
  u64 format = 0;    // a Format
  u64 checksum = 0;  // PackedText::checksum
  u64 sigma = 0;
  Packed alphabet;
  Packed first_ranks;  // PackedText::first_ranks
  u64 records = 1;
  Packed record_starts;
  Packed name_ends;
  Bytes names;

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.number("symbol_bytes", symbol_bytes, 1, 4);
    visitor.number("checksum", checksum, 0, ~u64{0});
    visitor.number("sigma", sigma, 0, max_code_count);
    visitor.child("alphabet", alphabet);
    visitor.child("first_ranks", first_ranks);
    visitor.number("format", format, 0, static_cast<u64>(Format::u32));
    visitor.number("records", records, 1, max_text_size);
    visitor.child("record_starts", record_starts);
    visitor.child("name_ends", name_ends);
    visitor.part("names", names);
  }
};

enum class Query { sa, isa };

struct IndexView {
  u64 n = 0;
  u64 layout = 0;  // a Layout
  u64 only = 0;    // an Only
  TextTables text;
  SyncView sync;
  WalkView walk;

  [[nodiscard]] bool is_walk() const { return layout == static_cast<u64>(Layout::walk); }
  [[nodiscard]] bool answers(Query query) const {
    return only != static_cast<u64>(query == Query::sa ? Only::isa : Only::sa);
  }

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.number("layout", layout, static_cast<u64>(Layout::sync),
                   static_cast<u64>(Layout::walk));
    visitor.number("only", only, 0, static_cast<u64>(Only::isa));
    visitor.child("text", text);
    if (is_walk()) {
      visitor.child("", walk);
    } else {
      visitor.child("", sync);
    }
  }
};

class Codes;
class Device;
class Resident;

struct IndexData {
  IndexView view;
  Store store;
  u64 bytes = 0;       // of the file
  bool force = false;  // BuildOptions::force

  mutable std::once_flag codes_made;
  mutable std::shared_ptr<const Codes> codes;
  mutable std::mutex cache_mutex;
  mutable std::shared_ptr<const void> search_table;  // Shortcuts or Signposts, by the layout
  mutable u64 table_patterns = 0;                    // what it was made for
  mutable std::map<const Device*, std::shared_ptr<Resident>> residents;
};

Contents contents_of(IndexView view);

u64 file_size(const IndexView& view);

/// Throws if save() would refuse to replace this file.
void check_replaceable(const std::filesystem::path& path, bool force);

}  // namespace sufsync::detail
