// Decompresses, parses and cuts several files at once, before their turns.
#pragma once

#include <deque>

#include "host/input/input.hpp"
#include "host/input/recording.hpp"
#include "host/text/raw_text.hpp"

namespace sufsync::detail {

struct RecordedFile {
  RecordedFile(const ChunkStore& store, std::atomic<std::int64_t>& room, Notes deferred)
      : records(store, room), notes(std::move(deferred)) {}

  Recording records;
  Notes notes;
  std::string name;
  const InputFormat* format = nullptr;
  u64 held_for_reading = 0;
};

/// It reads a *wave* of consecutive files on all threads, while the text stands still. A wave takes
/// at most 32 MiB, or half of what the text does. A file that fails in any way, or does not fit, is
/// left to be read in its turn. So errors, notes and the text are those of reading one at a time.
class ReadAhead {
 public:
  ReadAhead(std::span<const InputPart> inputs, const InputRules& rules, const RawText& text,
            const Notes& notes)
      : inputs_(inputs), rules_(rules), text_(text), notes_(notes) {}

  /// Returns the next input, or null if the caller must read it.
  std::unique_ptr<RecordedFile> next();

 private:
  void read_wave();
  [[nodiscard]] std::unique_ptr<RecordedFile> record(const InputPart& input, u64 reader_bytes);

  std::span<const InputPart> inputs_;  // that no wave has had
  const InputRules& rules_;
  const RawText& text_;
  const Notes& notes_;
  std::deque<std::unique_ptr<RecordedFile>> wave_;
  std::atomic<std::int64_t> room_ = 0;
  /// The last wave's bytes on disk, and the size of the text before it.
  u64 disk_bytes_ = 0, text_bytes_ = 0;
  double overflow_ = 1;  // how much more than their share of the text the recordings seem to take
};

}  // namespace sufsync::detail
