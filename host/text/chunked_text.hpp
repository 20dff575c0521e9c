// A packed text in one of two forms: plain, or as its distinct chunks and the list of their
// numbers. A chain is built from either. The other builders need the plain form.
#pragma once

#include <functional>

#include "host/text/chunk_store.hpp"
#include "host/text/growing_text.hpp"

namespace sufsync::detail {

class ChunkedText {
 public:
  /// It has data only in the plain form.
  TextView view;

  ChunkedText() = default;
  /// Plain. `memory` holds it, unless something else does.
  explicit ChunkedText(TextView text, Buffer memory = {})
      : view(text), memory_(std::move(memory)) {}

  /// Takes the plain text that it holds for the distinct chunks of a longer one. If that hardly
  /// repeats, it becomes plain.
  void expand(ChunkList chunks, u64 size);
  /// Makes it plain.
  void unpack();

  [[nodiscard]] bool is_plain() const { return chunks_.numbers.size() == 0; }
  /// The memory that it takes.
  [[nodiscard]] u64 bytes() const;

  void copy(u64 begin, u64 count, GrowingText& to) const;
  /// The symbols from `begin`, which 8 divides. They may be copied to `room`.
  [[nodiscard]] TextView window(u64 begin, u64 count, GrowingText& room) const;
  /// Calls visit(begin, window) in parallel for each `grain` of symbols, which 8 divides. A window
  /// goes on for up to `margin` more.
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
