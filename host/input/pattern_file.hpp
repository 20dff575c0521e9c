// Reads patterns: one a line, FASTA, FASTQ, JSON Lines, or the rows of a table or a .npy.
#pragma once

#include <sufsync/patterns.hpp>

#include "host/input/formats/table.hpp"
#include "host/input/raw_records.hpp"

namespace sufsync::detail {

inline constexpr u64 longest_pattern = u64{1} << 26;  // in bytes, as written

/// What a reader of patterns must know of the index.
struct Searched {
  Content content;
  Origin origin = {};
  bool has_bases = false;
  u64 batch_symbols = 0;  // if a batch is to have another size than usual
};

/// Gathers patterns, and calls `receive` whenever a batch is full.
class PatternReader {
 public:
  using Receive = std::function<void(const PatternBatch&)>;

  /// If `raw` is given, it holds each batch's records while `receive` runs, and a blank line is an
  /// empty pattern.
  PatternReader(const Searched& index, PatternOptions options, Receive receive,
                RawRecords* raw = nullptr)
      : content_(index.content),
        indexed_(index.origin.found),
        has_documents_(indexed_ == Format::jsonl || indexed_ == Format::automatic ||
                       index.origin.is_utf8 || content_ == Content::tokens),
        has_bases_(index.has_bases),
        folds_(index.origin.rules.fold),
        batch_symbols_(index.batch_symbols),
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
  void give_batch();
  /// In a batch of each line, gives the one that ends at this offset.
  void end_line(u64 end);
  [[nodiscard]] Format format_as_it_comes(Source& source) const;
  void check_first_line(std::string_view line);
  Format format_of(Source& source);
  [[nodiscard]] bool names_fields() const;
  [[nodiscard]] bool is_table(Source& source) const;
  bool is_jsonl(const Head& head, const std::string& name);

  Content content_;
  Format indexed_;
  bool has_documents_;  // The index is of what JSON Lines hold, and not of such lines themselves.
  bool has_bases_, folds_;
  u64 batch_symbols_;
  PatternOptions options_;
  Notes notes_;
  Receive receive_;
  RawRecords* raw_;
  PatternBatch batch_;
};

}  // namespace sufsync::detail
