// Maps a text's symbols to dense codes, and packs them for the builders.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include <sufsync/options.hpp>

#include "host/text/chunked_text.hpp"
#include "host/text/origin.hpp"
#include "host/text/records.hpp"
#include "kernels/base/text.hpp"

namespace sufsync::detail {

/// With several records, code 0 is their separator and the symbols' codes start at 1.
struct PackedText : ChunkedText {
  std::vector<u32> alphabet;  // the symbols that occur, in order
  u64 symbol_bytes = 1;
  Records records;
  Origin origin;

  [[nodiscard]] u64 code_count() const { return alphabet.size() + (records.size() > 1 ? 1 : 0); }
  [[nodiscard]] u64 checksum() const;
  /// For each code, and one more: how many symbols have a smaller one.
  [[nodiscard]] std::vector<u64> first_ranks() const;
};

/// Packs symbols into a text. A separator goes just before each of `starts`, which are above 0, and
/// `symbols` may hold anything at those places. `used` is called with each stretch of `symbols`
/// that is no longer needed.
template <class Symbol>
PackedText pack_text(std::span<const Symbol> symbols, Records records = Records::whole(),
                     std::span<const U40> starts = {},
                     const std::function<void(u64 begin, u64 end)>& used = {});

/// PackedText::checksum, from the hash of each block of the packed codes.
u64 text_checksum(std::span<const u64> blocks, std::span<const u32> alphabet);

}  // namespace sufsync::detail
