// Writes the records of a corpus without their repeats, while a format reads them.
#pragma once

#include <sufsync/rewrite.hpp>

#include "host/file/scratch.hpp"
#include "host/input/compression/compressed_file.hpp"
#include "host/input/formats/reading.hpp"
#include "host/rewrite/cut_text.hpp"
#include "host/rewrite/equal_records.hpp"
#include "host/text/text_checksum.hpp"

namespace sufsync::detail {

/// It also checks that the records are those of the index.
class Cleaner : public RecordSink {
 public:
  /// `bounds` has the begin and the end of each repeat, in the whole text.
  Cleaner(const Index& index, const DedupOptions& options, const Spool& bounds);

  /// Returns where the format's reader appends its bytes.
  std::string* start_input(std::string name, bool is_json, CompressedFile& output);
  void end_input();
  /// Throws unless the inputs were all of the index's.
  DedupSummary finish();

  void start_record(std::string_view name, Bookmark start) override;
  void text_starts_at(u64 offset) override {
    pieces_.push_back({offset - written_, symbols_.size()});
  }
  void append(std::span<const u8> bytes) override;
  void append(std::span<const u64> tokens) override;

 private:
  [[noreturn]] void refuse(const std::string& why) const;
  /// Throws unless the records so far were those of the current file.
  void check_symbols();
  void start_shard();
  /// Writes the last record, and the blank lines that follow it up to this offset.
  void write_up_to(u64 offset);
  void write_record(std::string_view line);
  /// Notes the first record whose tokens are cut beside a list of their length, such as a mask.
  void note_list_beside(std::string_view line);
  /// Fills spans_ with what is to be cut.
  void find_spans(Interval positions);
  [[nodiscard]] Interval shrunk(Interval span) const;

  const Index& index_;
  const DedupOptions& options_;
  Spool::Reader bounds_;
  // The file of the index that the records have reached, and the number of the first record after
  // it.
  u64 next_shard_ = 0, end_record_ = 0;
  std::shared_ptr<const IndexData> shard_;
  std::unique_ptr<TextChecksum> checksum_;
  std::optional<EqualRecords> equal_;
  DedupSummary summary_;
  bool has_noted_list_ = false;

  std::string name_;
  bool is_json_ = false;
  CompressedFile* output_ = nullptr;
  std::string raw_;
  u64 dropped_ = 0, written_ = 0;  // the offsets of raw_, and of what is not yet written
  bool in_record_ = false;
  u64 line_number_ = 0;
  std::vector<u32> symbols_;  // of the current record
  std::vector<TextPiece> pieces_;
  std::vector<Interval> spans_;
  std::string cut_;
};

}  // namespace sufsync::detail
