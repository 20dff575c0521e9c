#include "host/input/pattern_file.hpp"

#include <algorithm>

#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/file/files.hpp"
#include "host/input/compression/table.hpp"
#include "host/input/formats/sequence_table.hpp"
#include "host/input/numbers.hpp"
#include "host/input/stream/lines.hpp"
#include "host/text/fold.hpp"

namespace sufsync::detail {
namespace {

bool is_white(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/// In an index of plain text any line can be a pattern. So there a file is FASTA or FASTQ only if
/// it clearly is one, or is named so.
Format guess_pattern_format(const Source& source, const Head& head, Content content, Notes& notes) {
  if (content == Content::tokens) return Format::lines;
  const std::string extension = plain_extension(source.name());
  const auto first = std::ranges::find_if(head.lines(), [](std::string_view line) {
    return line.front() != ';' && line.front() != '#';
  });
  if (first == head.lines().end() || (first->front() != '>' && first->front() != '@'))
    return Format::lines;
  const InputFormat& like = input_format(first->front() == '>' ? Format::fasta : Format::fastq);
  const auto is_named = [&](Format format) {
    return is_listed(extension, input_format(format).extensions) ||
           is_listed(extension, input_format(format).hints);
  };
  if (content == Content::sequences || is_named(Format::fasta) || is_named(Format::fastq))
    return like.format;
  const bool is_taken = like.likeness(head) == Likeness::well_formed;
  const std::string name(like.name);
  notes.add(
      "files of patterns",
      source.name() + (is_taken ? " is read as " + name + "; " + pattern_format_option("lines") +
                                      " takes each line as a pattern"
                                : " is read as a pattern a line; " + pattern_format_option(name) +
                                      " reads it as " + name));
  return is_taken ? like.format : Format::lines;
}

bool starts_as_list_of_objects(const Head& head) {
  std::string start;
  for (const std::string_view line : std::span(head.lines()).first(min_of(head.lines().size(), 3)))
    start += line.substr(0, 40);
  std::erase_if(start, is_white);
  return start.starts_with("[{\"");
}

void add_pattern(std::string_view text, Content content, Patterns& patterns) {
  if (content == Content::text ||
      (content == Content::sequences && std::ranges::none_of(text, is_white)))
    return patterns.add(text);
  std::vector<u32> symbols;
  if (content == Content::tokens) {
    for (const u64 token : parse_numbers(text, {"token", u64{1} << 32}))
      symbols.push_back(static_cast<u32>(token));
  } else {
    for (const char c : text) {
      if (!is_white(c)) symbols.push_back(static_cast<u8>(c));
    }
  }
  patterns.add(symbols);
}

}  // namespace

/// Takes the records of a format as patterns.
class PatternReader::Sink : public RecordSink {
 public:
  Sink(PatternReader& reader, std::string source, bool has_heading)
      : reader_(reader), source_(std::move(source)), has_heading_(has_heading) {}

  void expect(u64 /*symbol_bytes*/, u64 /*count*/) override { has_headers_ = false; }
  void start_record(std::string_view name, Bookmark start) override {
    end_record();
    if (reader_.raw_ != nullptr && std::exchange(has_heading_, false))
      reader_.raw_->end_heading(start.offset);
    if (reader_.raw_ != nullptr) reader_.raw_->start_record(start.offset);
    in_record_ = true;
    if (!has_headers_) return;
    reader_.batch_.headers.resize(reader_.patterns().size());
    reader_.batch_.headers.emplace_back(name);
  }
  void append(std::span<const u8> bytes) override {
    if (reader_.content_ == Content::tokens && !bytes.empty())
      throw Error(source_ + ": it has text, and this index is of tokens");
    add(bytes, bytes_);
  }
  void append(std::span<const u64> tokens) override {
    if (reader_.content_ != Content::tokens && has_headers_ && !tokens.empty())
      throw Error(source_ + ": it has tokens, and this index is of bytes");
    add(tokens, tokens_);
  }

  void end_line(Bookmark start, u64 end, bool is_bad) override {
    if (is_bad && reader_.raw_ != nullptr) reader_.raw_->end_record(start.offset);
    if (!reader_.options_.line_buffered) return;
    if (!in_record_ && reader_.raw_ != nullptr) return;
    in_record_ = true;  // A blank line gets an answer too.
    end_record();
    reader_.end_line(end);
  }

  void end_record() {
    if (!std::exchange(in_record_, false)) return;
    if (bytes_.empty() && tokens_.empty() && has_headers_)
      tokens_.push_back(empty_read(reader_.content_));
    bytes_.empty() ? reader_.patterns().add(tokens_) : reader_.patterns().add(bytes_);
    bytes_.clear();
    tokens_.clear();
  }

 private:
  template <class Symbol, class Held>
  void add(std::span<const Symbol> symbols, std::vector<Held>& held) {
    if (held.size() + symbols.size() > longest_pattern) {
      const PatternBatch& batch = reader_.batch_;
      throw Error(source_ + ": pattern " + std::to_string(batch.first + batch.patterns.size()) +
                  " is past the limit of " + std::to_string(longest_pattern) +
                  (has_headers_ ? " bytes" : " tokens"));
    }
    held.insert(held.end(), symbols.begin(), symbols.end());
  }

  PatternReader& reader_;
  std::string source_;
  bool has_heading_;  // until the first record
  std::vector<u8> bytes_;
  std::vector<u32> tokens_;
  bool in_record_ = false, has_headers_ = true;
};

Patterns& PatternReader::patterns() {
  const bool is_for_device =
      options_.backend == Backend::thrust || options_.backend == Backend::cuda;
  const u64 most_symbols =
      batch_symbols_ != 0 ? batch_symbols_ : u64{1} << (is_for_device ? 26 : 22);
  const u64 most_patterns = min_of(most_symbols / 16, u64{1} << 20);
  if (batch_.patterns.size() >= most_patterns || batch_.patterns.total_symbols() >= most_symbols)
    give_batch();
  return batch_.patterns;
}

void PatternReader::give_batch() {
  if (auto own = folds_ ? folded(batch_.patterns) : std::nullopt) batch_.patterns = std::move(*own);
  receive_(batch_);
  batch_.first += batch_.patterns.size();
  batch_.patterns.clear();
  batch_.headers.clear();
  if (raw_ != nullptr) raw_->drop_ended();
}

void PatternReader::end_line(u64 end) {
  if (!options_.line_buffered) return;
  if (raw_ != nullptr) raw_->end_record(end);
  give_batch();
}

void PatternReader::add(std::string_view text) { add_pattern(text, content_, patterns()); }

bool PatternReader::names_fields() const {
  const PatternOptions plain;
  return options_.field_is_given || options_.field != plain.field ||
         options_.name_field != plain.name_field;
}

Format PatternReader::format_as_it_comes(Source& source) const {
  if (options_.format == PatternFormat::automatic)
    return names_fields() || (has_documents_ && source.starts_with("{\"")) ? Format::jsonl
                                                                           : Format::lines;
  if (options_.format != PatternFormat::lines && options_.format != PatternFormat::jsonl)
    throw UsageError(option_name("line_buffered") + " takes lines or jsonl, and not " +
                     std::string(name(options_.format)));
  return options_.format == PatternFormat::lines ? Format::lines : Format::jsonl;
}

bool PatternReader::is_jsonl(const Head& head, const std::string& name) {
  if (names_fields() && starts_as_object(head)) return true;
  // The first line may be one of the bad ones.
  if (options_.skip_bad_lines && std::ranges::any_of(head.lines(), [](std::string_view line) {
        return line.starts_with("{\"");
      }))
    return true;
  const bool is_named = is_listed(plain_extension(name), input_format(Format::jsonl).extensions);
  if (is_named && indexed_ != Format::lines) return true;
  const bool starts_so = like_jsonl(head) != Likeness::none;
  if (has_documents_ && starts_so && plain_extension(name) == ".json") return true;
  // A pattern may be JSON too, if it lacks the field. But filter's items are whole documents.
  if (has_documents_ && starts_so &&
      (raw_ != nullptr || content_ == Content::tokens || !head.is_whole() ||
       head.lines().front().find('"' + options_.field + '"') != std::string_view::npos)) {
    notes_.add("files of patterns", name + " is read as jsonl; " + pattern_format_option("lines") +
                                        " takes each line as a pattern");
    return true;
  }
  if (has_documents_ && starts_as_list_of_objects(head)) {
    const std::string advice =
        name + " seems to be one JSON list; jq -c '.[]' makes JSON Lines of it";
    if (raw_ != nullptr) throw Error(advice);
    notes_.add("files of patterns", advice + ", and here each line is a pattern");
  }
  if (is_named || starts_so) {
    notes_.add("files of patterns", name + " is read as a pattern a line; " +
                                        pattern_format_option("jsonl") +
                                        " takes a field of each line");
  }
  return false;
}

Format PatternReader::format_of(Source& source) {
  if (is_npy(source)) return Format::npy;
  refuse_unmarked_utf16(source);
  if (options_.format == PatternFormat::fasta) return Format::fasta;
  if (options_.format == PatternFormat::fastq) return Format::fastq;
  if (options_.format == PatternFormat::jsonl) return Format::jsonl;
  if (options_.format != PatternFormat::automatic) return Format::lines;
  if (content_ == Content::tokens && !options_.field_is_given && !source.starts_with("{"))
    return Format::lines;
  const Head head(source);
  return is_jsonl(head, source.name()) ? Format::jsonl
                                       : guess_pattern_format(source, head, content_, notes_);
}

/// No sequence has a tab or a comma.
bool PatternReader::is_table(Source& source) const {
  if (options_.format != PatternFormat::automatic) return options_.format == PatternFormat::table;
  if (content_ != Content::sequences) return false;
  const Head head(source);
  return like_jsonl(head) == Likeness::none && has_columns(head);
}

void PatternReader::read(std::unique_ptr<Source> source) {
  // To tell a file's format takes more than its first line.
  const bool looks_ahead = !options_.line_buffered;
  if (looks_ahead) source = decompressed(std::move(source), {.notes = &notes_});
  const InputFormat& format =
      input_format(looks_ahead ? format_of(*source) : format_as_it_comes(*source));
  const bool has_rows = looks_ahead && format.format == Format::lines && is_table(*source);
  if (content_ == Content::tokens && (format.content == Content::sequences || has_rows))
    throw UsageError("this index is of tokens, so its patterns cannot be " +
                     std::string(has_rows ? "a table" : format.name));
  // Spaces, and a byte-order mark on a later line, are a pattern only where they can be symbols.
  const bool is_text = content_ == Content::text;
  if (raw_ != nullptr && format.format == Format::npy)
    throw Error(source->name() + ": it is a .npy file, and only reads and lines can be filtered");
  std::string* copy = raw_ != nullptr ? raw_->start_file() : nullptr;
  if (format.format != Format::lines || has_rows) {
    Sink sink(*this, source->name(), has_rows);
    MemoryBudget memory;
    InputRules rules{format.format, options_.field, options_.name_field};
    rules.skip_bad_lines = options_.skip_bad_lines;
    const Reading reading{sink, rules, notes_, memory, "", {}, is_text, {}, copy};
    has_rows ? read_sequence_table(std::move(source), reading, has_bases_)
             : format.read(std::move(source), reading);
    return sink.end_record();
  }
  LineReader lines(std::move(source), {}, is_text, copy);
  while (const auto line = lines.whole_line(longest_pattern)) {
    const bool is_empty = raw_ == nullptr && (is_text ? *line : trimmed(*line)).empty();
    if (is_empty && looks_ahead) continue;
    if (raw_ != nullptr) raw_->start_record(lines.bookmark().offset);
    Patterns& batch = patterns();
    try {
      if (!looks_ahead && lines.line_number() == 1) check_first_line(*line);
      is_empty ? batch.add(std::array{empty_read(content_)}) : add_pattern(*line, content_, batch);
    } catch (const Error& error) {
      lines.refuse(error.what());
    }
    end_line(lines.end_offset());
  }
}

/// It may be a file that would be read otherwise if its start could be looked at.
void PatternReader::check_first_line(std::string_view line) {
  if (options_.format != PatternFormat::automatic) return;
  if (content_ == Content::sequences && line.find_first_of(">@\t,;") != std::string_view::npos)
    throw Error("with " + option_name("line_buffered") + ", each line is one sequence");
  if (line.starts_with("{\""))
    notes_.add("files of patterns", "each line is read as a pattern; " +
                                        pattern_format_option("jsonl") + " takes a field of each");
}

void PatternReader::read(std::span<const std::filesystem::path> paths) {
  check_readable(paths);
  if (options_.line_buffered && batch_.patterns.size() != 0) give_batch();  // those that were typed
  for (const std::filesystem::path& path : paths) read(open_source(path));
}

void PatternReader::finish() {
  if (raw_ != nullptr) raw_->finish();
  give_batch();
  notes_.finish();
}

}  // namespace sufsync::detail
