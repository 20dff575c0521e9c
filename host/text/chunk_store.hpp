// A text as it is read, with each distinct chunk kept once.
//
// A chunk ends where the last few symbols hash to a chosen value, so equal stretches of text are
// cut alike wherever they lie. The store is the distinct chunks, side by side, and a list of chunk
// numbers.
#pragma once

#include <functional>

#include "host/base/hash_index.hpp"

namespace sufsync::detail {

/// How a text is put together from its distinct chunks.
struct ChunkList {
  Growing<u32> numbers;  // in the order of the text
  Array<U40> starts;     // of each distinct chunk, and then their end
};

class ChunkStore {
 public:
  /// With this least size, 2^40 symbols are at most 2^32 chunks. The mean is twice as much.
  static constexpr u64 least_chunk = 256, most_chunk = 4096;

  ChunkStore() { chunks_.push_back({0, 0, 0}); }

  [[nodiscard]] u64 symbol_bytes() const { return symbol_bytes_; }
  /// The memory that it takes.
  [[nodiscard]] u64 bytes() const;
  /// The symbols that it holds. After finish(), those are the distinct chunks.
  [[nodiscard]] Growing<u8>& symbols() { return bytes_; }
  [[nodiscard]] std::span<const u8> symbols() const { return bytes_.span(); }
  /// Calls visit(first, count) for the stretches of those symbols that make the text, in order.
  void for_stretches(const std::function<void(u64, u64)>& visit) const;
  /// The place after each separator among them. A separator is held as the symbol 0.
  [[nodiscard]] std::span<const U40> record_starts() const { return record_starts_.span(); }

  /// Whole symbols, little-endian.
  void append(std::span<const u8> symbols);
  void append_separator();

  struct Cut {
    u64 size;   // 0 if the chunk goes on beyond the bytes
    u64 chunk;  // its number, or HashIndex::missing if the store lacks it
  };
  /// Finds the chunk that these bytes start with. `previous` is the one before it, if that is
  /// known. Threads may call it at once.
  [[nodiscard]] Cut look_up(std::span<const u8> bytes, u64 previous) const;
  /// Appends chunks that look_up() has found. The store becomes just what their bytes would make
  /// it.
  void append_known(std::span<const u32> chunks);

  /// Makes each symbol take this many bytes, which is more than it does.
  void widen(u64 symbol_bytes);

  ChunkList finish();

 private:
  struct __attribute__((packed)) Chunk {
    U40 start, first_separator;
    u32 successor;  // the chunk that followed it last, which probably follows it again
  };
  /// Some of the symbols that are held, and their separators.
  struct Stretch {
    u64 start, size, first_separator, separators;
  };

  [[nodiscard]] u64 held() const { return bytes_.size() >> floor_log2(symbol_bytes_); }
  [[nodiscard]] Stretch stretch_of(u64 chunk) const;
  /// The first `size` symbols of `rest`.
  [[nodiscard]] Stretch front(const Stretch& rest, u64 size) const;
  [[nodiscard]] u64 next_cut(const Stretch& rest) const;
  [[nodiscard]] u64 hash_of(const Stretch& stretch) const;
  [[nodiscard]] bool same(const Stretch& a, const Stretch& b) const;
  /// Moves a stretch down to the end of the distinct chunks.
  void move_down(const Stretch& stretch);
  /// Returns HashIndex::missing if that chunk may go on, unless the text ends with `rest`.
  u64 chunk_at_front(const Stretch& rest, bool is_end);
  void add_to_list(u32 chunk);
  void cut_chunks(bool is_end);

  u64 symbol_bytes_ = 1;
  Growing<u8> bytes_;  // the distinct chunks, and then what has not been cut yet
  Growing<U40> record_starts_;
  Growing<Chunk> chunks_;  // and one more, for their end
  HashIndex index_;
  Growing<u32> list_;
};

}  // namespace sufsync::detail
