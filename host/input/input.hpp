// Reads the input files of a build.
#pragma once

#include "host/base/progress.hpp"
#include "host/input/compression/decoder.hpp"
#include "host/input/file_list.hpp"
#include "host/input/formats/table.hpp"
#include "host/text/packed_text.hpp"

namespace sufsync::detail {

struct RecordedFile;

struct OpenInput {
  std::unique_ptr<Source> source;            // decompressed
  const InputFormat* format;                 // null for an index
  const Compression* compression = nullptr;  // the outermost one
};

OpenInput open_input(const InputPart& input, const InputRules& rules, Notes& notes,
                     MemoryBudget& memory);

/// What is known of an index that is an input.
struct IndexFacts {
  Origin origin;
  bool has_lcp;
  std::vector<std::string> files;  // the names of those that its records came from
};

/// How to read an index that is an input.
struct IndexReading {
  /// Opens it without reading its text.
  IndexFacts (*look)(const InputPart& input);
  /// Gives the sink its files and records.
  IndexFacts (*replay)(const InputPart& input, RecordSink& sink, MemoryBudget& memory);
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

  void start_file(const std::string& name);
  /// Returns the sink that takes the record's symbols.
  RecordSink& start_record(std::optional<std::string_view> name, bool is_utf8);

  PackedText finish();

 private:
  struct State;

  /// `recorded` is null unless the input has been read ahead.
  void read_one(const InputPart& input, const RecordedFile* recorded);

  std::unique_ptr<State> state_;
};

}  // namespace sufsync::detail
