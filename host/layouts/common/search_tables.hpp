// What `--fast-search` adds to an index.
#pragma once

#include <optional>

#include <sufsync/options.hpp>

#include "host/base/bit_buffer.hpp"
#include "kernels/base/text.hpp"
#include "kernels/bits/pieces.hpp"
#include "kernels/search/run_length_bwt.hpp"

namespace sufsync::detail {

/// The stored text: codes of equal width, high bit first. They are the whole text or, for a chain,
/// the distinct phrases of its top level.
struct StoredText {
  Bytes codes;
  u64 width = 1;
  u64 symbols = 0;  // 0 if there is no text
  u64 has_map = 0;
  /// For a chain, this leads from the virtual text of ISA's first map to `codes`. Each piece is a
  /// table, and its shift leads to that table's phrase. The low half of its value holds the low
  /// bits of the piece's first place, and the high half holds its length.
  PieceMap map;

  /// The view has no padding before it, so nothing before its first symbol may be read.
  [[nodiscard]] TextView view() const { return {codes.data, symbols, width}; }

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.part("codes", codes);
    visitor.number("width", width, 1, 32);
    visitor.number("symbols", symbols, 0, 8 * codes.size / width);
    visitor.number("has_map", has_map, 0, 1);
    if (has_map != 0) visitor.child("map", map);
  }
};

inline StoredText store_plain_text(const TextView& text, Store& store) {
  const u64 bytes = ceil_div(text.size * text.width, 8);
  Buffer copy(bytes + part_slack);
  if (bytes != 0) std::memcpy(copy.data(), text.data, bytes);
  return {{store.keep(std::move(copy)), bytes}, text.width, text.size, 0, {}};
}

struct SearchTables {
  StoredText text;
  u64 has_bwt = 0;  // The walk layout is a BWT already.
  RunLengthBwt bwt = {};

  template <class Visitor>
  void visit(Visitor& visitor) {
    visitor.child("text", text);
    visitor.number("has_bwt", has_bwt, 0, 1);
    if (has_bwt != 0) visitor.child("bwt", bwt);
  }
};

/// Whether a build in this layout makes the search tables. It drops them again if they were not
/// asked for and do not fit a given bound.
inline bool stores_search_tables(const BuildOptions& options, Layout layout) {
  return options.fast_search.value_or(layout == Layout::sync && options.only == Only::both);
}

/// Whether the planner must make room for the search tables.
inline bool counts_search_tables(const BuildOptions& options) {
  return options.fast_search.value_or(false) && options.max_bits != 0;
}

}  // namespace sufsync::detail
