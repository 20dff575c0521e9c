// Reads the input files of a build.
#pragma once

#include "host/base/progress.hpp"
#include "host/file/manifest.hpp"
#include "host/input/compression/decoder.hpp"
#include "host/input/file_list.hpp"
#include "host/input/formats/table.hpp"
#include "host/text/spilled_text.hpp"

namespace sufsync::detail {

struct RecordedFile;

struct OpenInput {
  std::unique_ptr<Source> source;            // decompressed
  const InputFormat* format;                 // null for an index
  const Compression* compression = nullptr;  // the outermost one
};

/// The bytes that are read from the file are added to `count`, if that is given.
OpenInput open_input(const InputPart& input, const InputRules& rules, Notes& notes,
                     MemoryBudget& memory, u64* count = nullptr);

/// What is known of an index that is an input.
struct IndexFacts {
  Origin origin;
  bool has_lcp;
  std::vector<std::string> files;  // the names of those that its records came from
  u64 n = 0, bytes = 0;
};

/// How to read an index that is an input.
struct IndexReading {
  /// Opens it without reading its text.
  IndexFacts (*look)(const InputPart& input);
  /// Gives the sink its files and records.
  void (*replay)(const InputPart& input, RecordSink& sink, MemoryBudget& memory);
};

/// Gathers a text from files, and from records that are given one at a time.
class TextReader {
 public:
  /// If `keeps_lcp` is false, an input index that has an LCP array gets a note, since that array is
  /// lost.
  TextReader(const InputRules& rules, Notes& notes, Reporter& reporter, MemoryBudget& memory,
             IndexReading indexes, bool keeps_lcp = true);
  TextReader(const TextReader&) = delete;
  TextReader& operator=(const TextReader&) = delete;
  ~TextReader();

  /// Builder::plan_files.
  FilePlan plan(std::span<const InputPart> inputs);
  void read(std::span<const InputPart> inputs);
  /// Reads an input as an index, whatever the rules say.
  void read_index(const InputPart& input);
  /// Makes the text follow that of an index, which is not read. `summary` must outlive the reader.
  void follow(const std::string& index, const Manifest::Summary& summary);

  void start_file(const std::string& name);
  /// `fill` gives a sink the record's symbols.
  void add_record(std::optional<std::string_view> name, bool is_utf8,
                  const std::function<void(RecordSink&)>& fill);

  PackedText finish();

  // For a text that is taken out in parts, as it is read.
  void cut_with(TextCutter& cutter);
  [[nodiscard]] RawText& text();
  /// Packs the records that it holds, as RawText::pack does. Their origin is that of all inputs so
  /// far.
  PackedText pack_part(const std::function<void(u64)>& expect = {});
  /// Returns the share of the current files that has been read, or 0 if their size is not known.
  [[nodiscard]] double share_read() const;
  /// Gives the last notes, in place of finish().
  void finish_parts();

 private:
  struct State;

  /// Settles the names, and returns whether they may differ from those given.
  bool settle_names(std::span<const InputPart> inputs);
  /// `recorded` is null unless the input has been read ahead.
  void read_one(const InputPart& input, const RecordedFile* recorded);
  void replay_index(const InputPart& input);

  std::unique_ptr<State> state_;
};

}  // namespace sufsync::detail
