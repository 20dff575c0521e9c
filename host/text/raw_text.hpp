// A text as it is read: symbols of one, two or four bytes, in records.
#pragma once

#include <array>
#include <stdexcept>

#include "host/base/memory.hpp"
#include "host/text/packed_text.hpp"

namespace sufsync::detail {

/// The text was counted, but did not fit in memory. The view has a size and a width, and no data.
struct TextNotHeld : std::runtime_error {
  TextNotHeld(TextView counted, u64 needed, bool repeats)
      : runtime_error("the input does not fit in memory"),
        text(counted),
        bytes(needed),
        is_repetitive(repeats) {}

  TextView text;
  u64 bytes;           // that reading it would take, if the rest is like the part that was held
  bool is_repetitive;  // as far as it was held
};

class RawText {
 public:
  explicit RawText(MemoryBudget& memory) : memory_(memory) {}

  /// Starts a file, and fills in its `first_record`.
  void start_file(RecordFile file) { next_file_ = std::move(file); }
  void start_record(std::string_view name);
  /// Makes each symbol take at least this many bytes.
  void widen(u64 symbol_bytes);
  /// Whole symbols of the current size, little-endian.
  void append(std::span<const u8> bytes);
  /// Appends tokens, each of which is below 2^32. The text is widened as they need.
  void append(std::span<const u64> tokens);

  /// Appends chunks of the store, which have this many symbols in all.
  void append_known(std::span<const u32> chunks, u64 symbols);

  [[nodiscard]] const ChunkStore& store() const { return store_; }
  /// The memory that it takes, or would if it were held.
  [[nodiscard]] u64 bytes_needed() const;
  /// Whether this much more memory could be taken beside the text.
  [[nodiscard]] bool has_room_for(u64 bytes) const {
    return held_ && memory_.holds_input(bytes_needed() + bytes);
  }

  /// In symbols.
  [[nodiscard]] u64 size() const { return size_; }

  [[nodiscard]] const Records& records() const { return records_; }
  [[nodiscard]] bool is_held() const { return held_; }
  /// Returns the file that has been started since the last record, if any.
  [[nodiscard]] const std::optional<RecordFile>& next_file() const { return next_file_; }

  /// Packs the text, and frees its own memory as it goes. `expect` is told how much the packed text
  /// is about to take, and may throw.
  PackedText pack(const std::function<void(u64 bytes)>& expect = {}) &&;
  /// Starts another text, whose symbols are as wide. It may follow pack().
  void restart();

 private:
  /// Whether the text still fits, at its new size.
  bool still_held();
  void stop_holding();
  void note_symbols(std::span<const u8> bytes);

  MemoryBudget& memory_;
  u64 symbol_bytes_ = 1;
  ChunkStore store_;
  u64 size_ = 0;
  Records records_;
  std::optional<RecordFile> next_file_;  // until it has a record
  u64 record_bytes_ = 0;                 // that they take, or would if they were held
  std::vector<u8> narrowed_;
  bool held_ = true;
  u64 checked_ = 0;          // the size at which still_held() looked last
  double stored_share_ = 1;  // Once not held: the store's bytes for each byte of text until then.
  /// Once not held: the values of each byte of a symbol.
  std::array<std::array<bool, 256>, 4> seen_{};
};

}  // namespace sufsync::detail
