#include "host/input/pattern_file.hpp"

#include <algorithm>

#include <sufsync/error.hpp>

#include "host/input/compression/table.hpp"
#include "host/input/numbers.hpp"
#include "host/input/stream/lines.hpp"

namespace sufsync::detail {
namespace {

bool is_white(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/// Gathers the records of a format as patterns, and hands them on in batches.
class PatternSink : public RecordSink {
 public:
  PatternSink(std::string source, PatternBatch batch,
              const std::function<void(const PatternBatch&)>& receive)
      : source_(std::move(source)), batch_(std::move(batch)), receive_(receive) {}

  /// For a pattern that comes whole.
  Patterns& patterns() {
    constexpr u64 most_patterns = u64{1} << 20;
    constexpr u64 most_symbols = u64{1} << 24;
    if (batch_.patterns.size() >= most_patterns ||
        batch_.patterns.total_symbols() >= most_symbols) {
      receive_(batch_);
      batch_.first += batch_.patterns.size();
      batch_.patterns.clear();
      batch_.headers.clear();
    }
    return batch_.patterns;
  }

  void expect(u64 /*symbol_bytes*/, u64 /*count*/) override { has_headers_ = false; }
  void start_record(std::string_view name, Bookmark /*start*/) override {
    end_record();
    in_record_ = true;
    if (!has_headers_) return;
    batch_.headers.resize(patterns().size());
    batch_.headers.emplace_back(name);
  }
  void append(std::span<const u8> bytes) override { add(bytes, bytes_); }
  void append(std::span<const u64> tokens) override { add(tokens, tokens_); }

  void finish() {
    end_record();
    receive_(batch_);
  }

 private:
  template <class Symbol, class Held>
  void add(std::span<const Symbol> symbols, std::vector<Held>& held) {
    if (held.size() + symbols.size() > longest_pattern) {
      throw Error(source_ + ": pattern " + std::to_string(batch_.first + batch_.patterns.size()) +
                  " is past the limit of " + std::to_string(longest_pattern) +
                  (has_headers_ ? " bytes" : " tokens"));
    }
    held.insert(held.end(), symbols.begin(), symbols.end());
  }

  void end_record() {
    constexpr u32 no_byte = 256;
    if (!std::exchange(in_record_, false)) return;
    if (bytes_.empty() && has_headers_) tokens_.push_back(no_byte);
    bytes_.empty() ? patterns().add(tokens_) : patterns().add(bytes_);
    bytes_.clear();
    tokens_.clear();
  }

  std::string source_;
  PatternBatch batch_;
  const std::function<void(const PatternBatch&)>& receive_;
  std::vector<u8> bytes_;
  std::vector<u32> tokens_;
  bool in_record_ = false, has_headers_ = true;
};

void read_pattern_lines(std::unique_ptr<Source> source, Content content, PatternSink& sink) {
  // Spaces, and a byte-order mark on a later line, are a pattern only where they can be symbols.
  const bool is_text = content == Content::text;
  LineReader lines(std::move(source), {}, is_text);
  while (const auto line = lines.whole_line(longest_pattern)) {
    if ((is_text ? *line : trimmed(*line)).empty()) continue;
    Patterns& patterns = sink.patterns();
    try {
      add_pattern(*line, content, patterns);
    } catch (const Error& error) {
      lines.refuse(error.what());
    }
  }
}

/// Any line can be a pattern of a text, so there a file must be plainly FASTA or FASTQ, or be named
/// so.
Format guess_pattern_format(Source& source, Content content, Notes& notes) {
  if (content == Content::tokens) return Format::lines;
  const Head head(source);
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
  notes.add("files of patterns",
            source.name() + (is_taken ? " is read as " + name +
                                            "; --pattern-format lines takes each line as a pattern"
                                      : " is read as a pattern a line; --pattern-format " + name +
                                            " reads it as " + name));
  return is_taken ? like.format : Format::lines;
}

}  // namespace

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

void read_patterns(std::unique_ptr<Source> source, PatternFormat format, Content content,
                   Notes& notes, PatternBatch batch,
                   const std::function<void(const PatternBatch&)>& receive) {
  source = decompressed(std::move(source));
  Format taken = Format::npy;
  if (!is_npy(*source)) {
    refuse_unmarked_utf16(*source);
    taken = format == PatternFormat::automatic ? guess_pattern_format(*source, content, notes)
                                               : Format::lines;
    if (format == PatternFormat::fasta) taken = Format::fasta;
    if (format == PatternFormat::fastq) taken = Format::fastq;
  }
  if (content == Content::tokens && input_format(taken).content == Content::sequences)
    throw UsageError("this index is of tokens, so its patterns cannot be " +
                     std::string(name(taken)));
  PatternSink sink(source->name(), std::move(batch), receive);
  if (taken == Format::lines) {
    read_pattern_lines(std::move(source), content, sink);
  } else {
    MemoryBudget memory;
    input_format(taken).read(std::move(source),
                             {sink, {}, notes, memory, "", {}, content == Content::text});
  }
  sink.finish();
}

}  // namespace sufsync::detail
