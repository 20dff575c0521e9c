// Reads patterns: one a line, FASTA, FASTQ, JSON Lines, or the rows of a .npy.
#pragma once

#include <sufsync/patterns.hpp>

#include "host/input/formats/table.hpp"
#include "host/input/raw_records.hpp"

namespace sufsync::detail {

inline constexpr u64 longest_pattern = u64{1} << 26;  // in bytes, as written

/// Gathers patterns, and calls `receive` whenever a batch is full.
class PatternReader {
 public:
  using Receive = std::function<void(const PatternBatch&)>;

  /// `content` and `origin` are those of the index. If `raw` is given, it holds each batch's
  /// records while `receive` runs, and a blank line is an empty pattern.
  PatternReader(Content content, const Origin& origin, PatternOptions options, Receive receive,
                RawRecords* raw = nullptr)
      : content_(content),
        indexed_(origin.found),
        has_documents_(origin.found == Format::jsonl || origin.is_utf8 ||
                       content == Content::tokens),
        options_(std::move(options)),
        notes_(options_.notice),
        receive_(std::move(receive)),
        raw_(raw) {}

  /// Adds a pattern as a user types it. Tokens are ids that are separated by white space or commas.
  /// White space in a sequence is dropped.
  void add(std::string_view text);
  void read(std::unique_ptr<Source> source);
  /// A file that is missing is refused before any is read.
  void read(std::span<const std::filesystem::path> paths);
  /// Hands on the last batch.
  void finish();

 private:
  class Sink;

  /// Returns the patterns of the batch that the next pattern goes to.
  Patterns& patterns();
  Format format_of(Source& source);
  bool is_jsonl(const Head& head, const std::string& name);

  Content content_;
  Format indexed_;
  bool has_documents_;  // The index is of what JSON Lines hold, and not of such lines themselves.
  PatternOptions options_;
  Notes notes_;
  Receive receive_;
  RawRecords* raw_;
  PatternBatch batch_;
};

}  // namespace sufsync::detail
