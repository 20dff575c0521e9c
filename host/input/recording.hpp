// What a format read from one file, kept until the file's turn.
#pragma once

#include <atomic>

#include "host/input/formats/reading.hpp"
#include "host/text/chunk_store.hpp"

namespace sufsync::detail {

/// A sink that can take chunks of the text's store in place of their bytes.
class ChunkSink : public RecordSink {
 public:
  virtual void append_known(std::span<const u32> chunks, u64 symbols) = 0;
};

/// It cuts long records into chunks as they come, and keeps only the numbers of those that the
/// store has. So a genome that is like the earlier ones takes little room, and little time to play.
class Recording : public RecordSink {
 public:
  /// What is thrown when the room is used up.
  struct Full : std::exception {};

  /// `room` is the bytes that this and other recordings may still take. The store must not change
  /// until finish().
  Recording(const ChunkStore& store, std::atomic<std::int64_t>& room)
      : store_(store), room_(room) {}

  void expect(u64 symbol_bytes, u64 count) override;
  void start_record(std::string_view name, Bookmark start) override;
  void append(std::span<const u8> bytes) override;
  void append(std::span<const u64> tokens) override;
  void finish();

  /// Makes the same calls of another sink, but for how the symbols are cut.
  void play(ChunkSink& sink) const;

 private:
  enum class Kind : u8 { expect, record, bytes, tokens, chunks };
  /// A name, bytes, tokens and chunks each follow the last of their kind.
  struct Event {
    Kind kind;
    u64 size;
    u64 symbols = 0;  // of chunks, or that are expected
  };

  /// Adds an event, or makes the last one longer.
  void add(Kind kind, u64 size, u64 symbols = 0);
  /// Cuts the waiting bytes as far as it can. At the end of a record, the rest are kept as they
  /// are.
  void cut(bool is_end);
  void charge();

  const ChunkStore& store_;
  std::atomic<std::int64_t>& room_;
  u64 charged_ = 0;
  Growing<Event> events_;
  Growing<u8> bytes_;  // and names
  Growing<u64> tokens_;
  Growing<u32> chunks_;
  std::vector<u8> waiting_;
  u64 previous_ = HashIndex::missing;
};

}  // namespace sufsync::detail
