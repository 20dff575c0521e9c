// The interface that each format in this folder implements, and what it works with.
#pragma once

#include "host/base/memory.hpp"
#include "host/base/notes.hpp"
#include "host/input/stream/head.hpp"
#include "host/input/stream/integers.hpp"
#include "host/text/origin.hpp"

namespace sufsync::detail {

inline constexpr u64 longest_name = 4096;

/// Takes what a format reads: a text to index, patterns to find, or the places to cut shards at.
class RecordSink {
 public:
  RecordSink() = default;
  RecordSink(const RecordSink&) = delete;
  RecordSink& operator=(const RecordSink&) = delete;
  virtual ~RecordSink() = default;

  /// A file that is all symbols calls this first. It gives the least bytes that each symbol should
  /// take, and the number of symbols, or 0 if that is not known.
  virtual void expect(u64 /*symbol_bytes*/, u64 /*count*/) {}
  /// The records that follow came from this file. Only an index has several.
  virtual void start_file(const std::string& /*name*/, bool /*is_prefix*/) {}
  virtual void start_record(std::string_view name, Bookmark start) = 0;
  /// For JSON Lines and for lines, this follows start_record. It gives the offset of the record's
  /// JSON value, or of its text. A record of several strings has it again before each later one,
  /// after the newline that joins them.
  virtual void text_starts_at(u64 /*offset*/) {}
  /// For JSON Lines: a line has been read up to this offset, and `is_bad` if it was skipped.
  virtual void end_line(Bookmark /*start*/, u64 /*end*/, bool /*is_bad*/) {}
  virtual void append(std::span<const u8> bytes) = 0;
  /// Appends tokens, each of which is below 2^32.
  virtual void append(std::span<const u64> tokens) = 0;
};

struct Reading {
  RecordSink& sink;
  const InputRules& rules;
  Notes& notes;
  MemoryBudget& memory;
  std::string file_name;  // what records are named after, if they have no names of their own
  Slice slice = {};
  bool keeps_case = false;
  std::filesystem::path path = {};  // for a format that has a second file beside it
  std::string* copy = nullptr;      // as in LineReader, for a format that has lines

  /// Returns a name such as "a.txt:3", or an empty one if the file has no name.
  [[nodiscard]] std::string numbered_name(u64 number) const {
    return file_name.empty() ? "" : file_name + ':' + std::to_string(number);
  }
};

/// How far a file's start is like a format.
enum class Likeness { none, starts_so, well_formed };

// Each reader adds a file's records to the sink.

/// A record is named by its header's first word. Comment lines are dropped.
void read_fasta(std::unique_ptr<Source> source, const Reading& reading);
Likeness like_fasta(const Head& head);

/// Reads FASTQ in the same way, and drops the qualities.
void read_fastq(std::unique_ptr<Source> source, const Reading& reading);
Likeness like_fastq(const Head& head);

void read_jsonl(std::unique_ptr<Source> source, const Reading& reading);
Likeness like_jsonl(const Head& head);
/// This is enough for JSON Lines, if the user has named a field.
inline bool starts_as_object(const Head& head) {
  return !head.lines().empty() && head.lines().front().starts_with('{');
}

void read_lines(std::unique_ptr<Source> source, const Reading& reading);

/// Throws UsageError unless a symbol of this size can be the separator.
void check_separator(u64 separator, u64 symbol_bytes);

void read_bytes(std::unique_ptr<Source> source, const Reading& reading);
/// Reads little-endian tokens of this many bytes each.
void read_raw_tokens(std::unique_ptr<Source> source, const Reading& reading, u64 symbol_bytes);
void read_npy_tokens(std::unique_ptr<Source> source, const Reading& reading);
Likeness like_npy(const Head& head);

/// Throws unless each is a token. `first` is the offset of the first, for the message.
void check_tokens(std::span<const u64> tokens, const IntegerReader& values, u64 first);

}  // namespace sufsync::detail
