#include "host/input/input.hpp"

#include <sufsync/error.hpp>
#include <sufsync/index.hpp>

#include "host/base/message.hpp"
#include "host/input/compression/table.hpp"
#include "host/text/name_index.hpp"
#include "host/text/raw_text.hpp"

namespace sufsync::detail {
namespace {

class TextSink : public RecordSink {
 public:
  TextSink(RawText& text, Reporter& reporter) : text_(text), reporter_(reporter) {}

  /// `name` is for messages.
  void start_file(std::string name, const Input& input, bool is_prefix) {
    name_ = std::move(name);
    prefix_ = is_prefix ? input.name + ':' : "";
    text_.start_file({0, input.name, is_prefix});
    symbols_ = 0;
    reporter_.advance(0);
  }
  /// Of the current file.
  [[nodiscard]] u64 symbols() const { return symbols_; }

  void expect(u64 symbol_bytes, u64 count) override {
    check_room(count);
    if (symbol_bytes > 1 && !first_with_bytes_.empty()) refuse_mix(name_, first_with_bytes_);
    if (symbol_bytes > 1 && first_with_tokens_.empty()) first_with_tokens_ = name_;
    text_.widen(symbol_bytes);
  }
  void start_record(std::string_view name, Bookmark /*start*/) override {
    check_room(2);
    // A record that has no name of its own is already named after its file.
    if (name.starts_with(prefix_) || std::string(name) + ':' == prefix_)
      return text_.start_record(name);
    text_.start_record(prefix_ + std::string(name));
  }
  void append(std::span<const u8> bytes) override {
    if (bytes.empty()) return;
    if (!first_with_tokens_.empty()) refuse_mix(first_with_tokens_, name_);
    if (first_with_bytes_.empty()) first_with_bytes_ = name_;
    add(bytes);
  }
  void append(std::span<const u64> tokens) override { add(tokens); }

 private:
  [[noreturn]] static void refuse_mix(const std::string& tokens, const std::string& bytes) {
    throw Error(tokens + " has tokens and " + bytes + " has bytes, and one index cannot hold both");
  }

  void check_room(u64 count) {
    if (text_.size() + count > max_text_size)
      throw Error(name_ + ": the text is past the limit of 2^40 symbols");
    if (text_.size() >> 18 != std::exchange(reported_, text_.size() >> 18)) reporter_.advance(0);
  }

  template <class Symbol>
  void add(std::span<const Symbol> symbols) {
    check_room(symbols.size());
    symbols_ += symbols.size();
    text_.append(symbols);
  }

  RawText& text_;
  Reporter& reporter_;
  std::string name_, prefix_, first_with_bytes_, first_with_tokens_;
  u64 symbols_ = 0, reported_ = 0;
};

/// What the files turn out to be, together.
class FoundFormats {
 public:
  void add(const std::string& name, const InputFormat& format, bool is_empty) {
    all_alike_ = all_alike_ && (last_ == nullptr || last_ == &format);
    last_ = &format;
    if (!is_empty) first_file_.emplace(format.format, name);
  }

  Origin origin(const InputRules& rules, Notes& notes) const {
    Origin origin{rules, last_ == nullptr ? Format::bytes : last_->format};
    // `verify` then reads a copy under any name. Format::bytes would not decompress it.
    if (rules.format == Format::automatic && all_alike_ && origin.found != Format::bytes)
      origin.rules.format = origin.found;
    if (!first_file_.empty()) origin.found = first_file_.begin()->first;
    origin.is_sequence = input_format(origin.found).content == Content::sequences;
    if (first_file_.size() <= 1) return origin;
    origin.found = Format::automatic;
    std::string list;
    bool has_sequences = false;
    for (const auto& [format, file] : first_file_) {
      const bool is_sequence = input_format(format).content == Content::sequences;
      origin.is_sequence = origin.is_sequence && is_sequence;
      has_sequences = has_sequences || is_sequence;
      list += (list.empty() ? "" : ", ") + file + " is " + std::string(name(format));
    }
    if (has_sequences && !origin.is_sequence)
      list += "; so patterns will not be upper-cased, and mems will search one strand by default";
    notes.add("mixes", "the inputs have several formats: " + list);
    return origin;
  }

 private:
  std::map<Format, std::string> first_file_;  // that is not empty
  const InputFormat* last_ = nullptr;
  bool all_alike_ = true;
};

void mention_repeated_names(const Records& records, Notes& notes) {
  if (!notes.wanted()) return;
  const u64 first =
      NameIndex(records.size(), [&](u64 record) { return records.name(record); }).first_repeated();
  if (first == npos) return;
  const bool file_helps = records.files.size() > 1 && !records.files.front().is_prefix;
  notes.add("duplicates", "duplicate record names, such as " + detail::quoted(records.name(first)) +
                              ": those records are told apart by their numbers, as NAME#K" +
                              (file_helps ? "; --name-by-file names each FILE:NAME" : ""));
}

}  // namespace

OpenInput open_input(const Input& input, const InputRules& rules, Notes& notes,
                     MemoryBudget& memory) {
  std::unique_ptr<Source> source = open_source(input.path);
  if (rules.decompress && rules.format != Format::bytes) {
    const bool is_raw = rules.format == Format::u16 || rules.format == Format::u32;
    const char* way_out = is_raw ? " (if it is raw tokens, --no-decompress takes it as it is)" : "";
    source = decompressed(
        std::move(source),
        {&memory, way_out, rules.as_version_1 && rules.format != Format::fasta, &notes});
  }
  const InputFormat& format = detect_format(*source, rules, notes);
  if (rules.separator && !format.takes_separator)
    throw UsageError(source->name() + " is " + std::string(format.name) +
                     ", and a separator is for tokens or bytes");
  return {std::move(source), format};
}

PackedText read_inputs(std::span<const Input> inputs, const InputRules& rules, Notes& notes,
                       Reporter& reporter, MemoryBudget& memory) {
  reporter.start("reading");
  RawText text(memory);
  TextSink sink(text, reporter);
  FoundFormats found;
  for (const Input& input : inputs) {
    OpenInput file = open_input(input, rules, notes, memory);
    const std::string name = file.source->name();
    sink.start_file(name, input, rules.name_by_file);
    file.format.read(std::move(file.source), {sink, rules, notes, memory, input.name, input.slice});
    found.add(name, file.format, sink.symbols() == 0);
    if (sink.symbols() == 0 && input.slice.is_whole())
      notes.add("empty inputs", name + " is empty: it has no symbols");
  }
  reporter.start("packing");
  PackedText packed = std::move(text).pack();
  packed.origin = found.origin(rules, notes);
  mention_repeated_names(packed.records, notes);
  notes.finish();
  return packed;
}

}  // namespace sufsync::detail
