// A packed text in one of two forms: plain, or as its distinct chunks and the list of their
// numbers. A chain is built from either. The other builders need the plain form.
#pragma once

#include <functional>

#include "host/text/chunk_store.hpp"
#include "host/text/growing_text.hpp"

namespace sufsync::detail {

class ChunkedText {
 public:
  /// The view has data only in the plain form.
  TextView view;

  ChunkedText() = default;
  /// Makes a plain text. `memory` holds its bytes, unless something else does.
  explicit ChunkedText(TextView text, Buffer memory = {})
      : view(text), memory_(std::move(memory)) {}

  /// Turns a plain text that is the distinct chunks of a longer one into that longer text. If the
  /// longer text hardly repeats, it is made plain.
  void expand(ChunkList chunks, u64 size);
  static bool is_made_plain(u64 distinct, u64 size) { return 2 * distinct > size; }
  /// Turns the text into the plain form.
  void unpack();

  [[nodiscard]] bool is_plain() const { return chunks_.numbers.size() == 0; }
  /// The memory that it takes.
  [[nodiscard]] u64 bytes() const;

  void copy(u64 begin, u64 count, GrowingText& to) const;
  /// Returns a view of the symbols from `begin`, which must be a multiple of 8. They may be copied
  /// to `room`.
  [[nodiscard]] TextView window(u64 begin, u64 count, GrowingText& room) const;
  /// Cuts the text into stretches of `grain` symbols, which must be a multiple of 8, and calls
  /// visit(begin, window) for each in parallel. A window goes on for up to `margin` symbols beyond
  /// its stretch.
  void for_windows(u64 grain, u64 margin,
                   const std::function<void(u64, const TextView&)>& visit) const;

  struct Difference {
    u64 common;    // symbols, up to the limit
    bool is_less;  // whether the first suffix is, if they differ before the limit
  };
  /// Compares two suffixes. A chunk that both have in the same place is not read.
  [[nodiscard]] Difference compare(u64 a, u64 b, u64 limit) const;
  /// As TextView::common_before.
  [[nodiscard]] u64 common_before(u64 a, u64 b, u64 limit) const;

 private:
  /// A place in the list of chunks, and the place in the distinct text that it stands for.
  struct Place {
    u64 entry, begin, at, end;  // The chunk is begin..end.
  };
  struct __attribute__((packed)) Sample {
    u32 entry;
    u16 offset;
  };
  static constexpr u64 sample_shift = 12;

  [[nodiscard]] Place start_of(u64 entry) const;
  /// The position is below the size.
  [[nodiscard]] Place place_of(u64 position) const;

  Buffer memory_;
  TextView distinct_;
  ChunkList chunks_;
  Array<Sample> samples_;  // where every 2^sample_shift-th position is
};

}  // namespace sufsync::detail
