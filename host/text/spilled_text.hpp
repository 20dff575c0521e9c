// A copy on disk of a text that is being read, from which its records can be read again. Like the
// text in memory, it has each distinct chunk once.
#pragma once

#include "host/file/scratch.hpp"
#include "host/text/raw_text.hpp"

namespace sufsync::detail {

/// Is asked before a text grows, and may then take records out of it.
class TextCutter {
 public:
  TextCutter() = default;
  TextCutter(const TextCutter&) = delete;
  TextCutter& operator=(const TextCutter&) = delete;
  virtual ~TextCutter() = default;

  /// `size` is the new record's number of symbols, if that is known.
  virtual void before_record(std::optional<u64> size) = 0;
  virtual void before_symbols(u64 bytes) = 0;
};

class SpilledText {
 public:
  /// Its scratch files go to `folder`.
  SpilledText(const RawText& text, const std::filesystem::path& folder);

  /// Appends the records to a text. If the last `is_open`, the cutter is told that it has no end.
  void replay(RawText& text, TextCutter& cutter, bool is_open) const;

 private:
  u64 symbol_bytes_;
  u64 names_at_;
  ScratchFile file_;  // the store's symbols, and then the names
  Spool stretches_;   // as from ChunkStore::for_stretches
  Spool sizes_;       // of each record, and of its name
  std::vector<RecordFile> files_;
};

}  // namespace sufsync::detail
