// A text as it is read: symbols of one, two or four bytes, in records.
#pragma once

#include <array>
#include <stdexcept>

#include "host/base/memory.hpp"
#include "host/text/packed_text.hpp"

namespace sufsync::detail {

/// The text was counted, but did not fit in memory. The view has a size and a width, and no data.
struct TextNotHeld : std::runtime_error {
  TextNotHeld(TextView counted, u64 needed)
      : runtime_error("the input does not fit in memory"), text(counted), bytes(needed) {}
  TextView text;
  u64 bytes;  // that reading it would take
};

class RawText {
 public:
  RawText(u64 symbol_bytes, MemoryBudget& memory) : symbol_bytes_(symbol_bytes), memory_(memory) {}

  void start_record(std::string_view name);
  /// Throws at once if this many more bytes would pass the limit on n.
  void expect(u64 bytes, const std::string& source);
  void append(std::span<const u8> bytes);

  [[nodiscard]] u64 symbol_bytes() const { return symbol_bytes_; }
  /// In bytes.
  [[nodiscard]] u64 size() const { return size_; }

  /// It lets its own memory go as it packs.
  PackedText pack() &&;

 private:
  void note_symbols(std::span<const u8> bytes, u64 offset);

  u64 symbol_bytes_;
  MemoryBudget& memory_;
  Buffer bytes_;
  u64 size_ = 0;
  Records records_{{}, {}, {}};
  u64 record_bytes_ = 0;  // that they take, or would if they were held
  bool held_ = true;
  std::array<std::array<bool, 256>, 4>
      seen_{};  // once not held: the values of each byte of a symbol
};

}  // namespace sufsync::detail
