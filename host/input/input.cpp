#include "host/input/input.hpp"

#include <set>

#include <sufsync/error.hpp>
#include <sufsync/index.hpp>

#include "host/base/message.hpp"
#include "host/file/container.hpp"
#include "host/file/files.hpp"
#include "host/input/compression/table.hpp"
#include "host/input/file_names.hpp"
#include "host/input/formats/token_tables.hpp"
#include "host/input/read_ahead.hpp"
#include "host/input/text_sink.hpp"
#include "host/text/name_index.hpp"
#include "host/text/raw_text.hpp"

namespace sufsync::detail {

/// What the inputs turn out to be, together.
class FoundFormats {
 public:
  void add_file(const std::string& name, const InputFormat& format, bool is_empty) {
    has_files_ = true;
    add(name, {format.format, format.content == Content::sequences}, is_empty);
    all_utf8_ = all_utf8_ && (is_empty || format.format == Format::jsonl);
    // datatrove's tokens count as raw ones, but only Format::automatic reads their table.
    all_alike_ = all_alike_ && &format == &input_format(format.format);
  }

  void add_record(bool is_utf8) {
    has_files_ = true;
    if (last_ != Format::bytes || first_input_.empty())
      add("a record", {Format::bytes, false}, false);
    all_utf8_ = all_utf8_ && is_utf8;
  }

  /// Counts an index as the files that it was built from.
  void add_index(const std::string& name, const Origin& origin, bool is_empty) {
    all_alike_ =
        all_alike_ && (origin.rules.format == origin.found || origin.found == Format::bytes);
    if (!first_index_ || (origin.has_fields() && !has_fields_)) first_index_ = origin.rules;
    has_fields_ = has_fields_ || origin.has_fields();
    add(name, {origin.found, origin.is_sequence}, is_empty);
    all_utf8_ = all_utf8_ && (is_empty || origin.is_utf8);
  }

  Origin origin(const InputRules& rules, Notes& notes) const {
    Origin origin{rules, last_.value_or(Format::bytes)};
    origin.is_utf8 = all_utf8_ && !first_input_.empty();
    if (!has_files_ && first_index_ && !first_index_->as_version_1) {
      origin.rules = *first_index_;  // No file was read by the given ones.
      origin.rules.takes_indexes = true;
      if (!all_alike_) origin.rules.format = rules.format;
    }
    // `verify` then reads a copy under any name. Format::bytes would not decompress it.
    if (origin.rules.format == Format::automatic && all_alike_ && origin.found != Format::bytes)
      origin.rules.format = origin.found;
    if (first_input_.empty()) {
      origin.is_sequence = input_format(origin.found).content == Content::sequences;
      return origin;
    }
    std::tie(origin.found, origin.is_sequence) = first_input_.begin()->first;
    if (first_input_.size() == 1) return origin;
    origin.found = Format::automatic;
    std::string list;
    bool has_sequences = false;
    for (const auto& [kind, input] : first_input_) {
      origin.is_sequence = origin.is_sequence && kind.second;
      has_sequences = has_sequences || kind.second;
      list += (list.empty() ? "" : ", ") + input + " is " + std::string(found_name(kind.first));
    }
    if (has_sequences && !origin.is_sequence)
      list += "; so patterns will not be upper-cased, and mems will search one strand by default";
    notes.add("mixes", "the inputs have several formats: " + list);
    return origin;
  }

 private:
  /// A format, and whether it is of sequences.
  using Kind = std::pair<Format, bool>;

  void add(const std::string& name, Kind kind, bool is_empty) {
    all_alike_ = all_alike_ && last_.value_or(kind.first) == kind.first;
    last_ = kind.first;
    if (!is_empty) first_input_.emplace(kind, name);
  }

  std::map<Kind, std::string> first_input_;  // that is not empty
  std::optional<Format> last_;
  std::optional<InputRules> first_index_;
  bool all_alike_ = true, all_utf8_ = true, has_files_ = false, has_fields_ = false;
};

namespace {

void mention_repeated_names(const Records& records, Notes& notes) {
  if (!notes.wanted()) return;
  const u64 first =
      NameIndex(records.size(), [&](u64 record) { return records.name(record); }).first_repeated();
  if (first == npos) return;
  const bool file_helps = records.files.size() > 1 && !records.files.front().is_prefix;
  notes.add("duplicates",
            "duplicate record names, such as " + detail::quoted(records.name(first)) +
                ": those records are told apart by their numbers, as NAME#K" +
                (file_helps ? "; " + option_name("name_by_file") + " names each FILE:NAME" : ""));
}

bool is_saved_index(const InputPart& input, const InputRules& rules) {
  std::error_code unknown;
  return rules.format != Format::bytes && rules.takes_indexes && input.path != "-" &&
         is_regular_file(input.path, unknown) && looks_like_index(input.path) &&
         !table_beside(input.path);
}

/// Takes over the fields that an index was read by, where none are given. Its other rules get a
/// note, since the new files may be of another kind.
void carry_over(const InputRules& old, const std::string& index, InputRules& rules, Notes& notes) {
  std::string kept, lost;
  if (!rules.field_is_given && old.field != rules.field) {
    kept += " " + option_name("field", detail::quoted(rules.field = old.field));
    rules.field_is_given = true;
  }
  if (!rules.name_field_is_given && old.name_field != rules.name_field)
    kept += " " + option_name("name_field", detail::quoted(rules.name_field = old.name_field));
  if (old.field != rules.field) lost += " " + option_name("field", detail::quoted(old.field));
  if (old.separator && old.separator != rules.separator)
    lost += " " + option_name("separator", std::to_string(*old.separator));
  if (old.name_by_file && !rules.name_by_file) lost += " " + option_name("name_by_file");
  if (!kept.empty())
    notes.add("kept flags", "the new files are read with" + kept + ", as " + index + " was built");
  if (!lost.empty())
    notes.add("lost flags",
              index + " was built with" + lost + ", and the new files are not read so");
}

}  // namespace

OpenInput open_input(const InputPart& input, const InputRules& rules, Notes& notes,
                     MemoryBudget& memory) {
  std::unique_ptr<Source> source = open_source(input.path);
  const Compression* compression = nullptr;
  const bool has_table = reads_tables(rules) && table_beside(input.path);
  const bool goes_by_table = rules.format == Format::megatron || has_table;
  if (rules.decompress && rules.format != Format::bytes && !goes_by_table) {
    const bool is_raw = rules.format == Format::u16 || rules.format == Format::u32;
    const std::string way_out = is_raw ? " (if it is raw tokens, " +
                                             flag_or("--no-decompress", "decompress=false") +
                                             " takes it as it is)"
                                       : "";
    source = decompressed(std::move(source),
                          {&memory, way_out, rules.as_version_1 && rules.format != Format::fasta,
                           &notes, &compression});
  }
  if (rules.format != Format::bytes && rules.takes_indexes && !has_table &&
      source->starts_with(index_signature)) {
    if (source->size()) return {std::move(source), nullptr};
    throw Error(source->name() +
                ": an index is read from a regular file, and not compressed or through a pipe");
  }
  const InputFormat& format = !goes_by_table ? detect_format(*source, rules, notes)
                              : rules.format == Format::automatic && input.path.extension() == ".ds"
                                  ? datatrove_format(input.path)
                                  : input_format(Format::megatron);
  if (rules.separator && !format.takes_separator)
    throw UsageError(source->name() + " is " + std::string(format.name) +
                     ", which has its own records; a separator is for raw tokens or bytes");
  return {std::move(source), &format, compression};
}

struct TextReader::State {
  InputRules rules;
  Notes& notes;
  Reporter& reporter;
  MemoryBudget& memory;
  IndexReading indexes;
  bool keeps_lcp;
  RawText text{memory};
  TextSink sink{text, reporter, rules.name_by_file};
  FoundFormats found = {};
  u64 given = 0;         // records that came one at a time
  bool in_file = false;  // The last record came from a file that was read here.
  FileNames names = {};
  /// The first index among the inputs that was read by fields, or else the first, and its name.
  std::optional<std::pair<Origin, std::string>> first_index = {};
  bool has_carried_over = false;
};

TextReader::TextReader(const InputRules& rules, Notes& notes, Reporter& reporter,
                       MemoryBudget& memory, IndexReading indexes, bool keeps_lcp)
    : state_(new State{rules, notes, reporter, memory, indexes, keeps_lcp}) {
  reporter.start("reading");
}

TextReader::~TextReader() = default;

FilePlan TextReader::plan(std::span<const InputPart> inputs) {
  State& state = *state_;
  FilePlan plan{{inputs.begin(), inputs.end()}, {}, {}};
  std::vector<InputPart*> files;
  for (InputPart& input : plan.files) {
    if (!is_saved_index(input, state.rules)) {
      files.push_back(&input);
      continue;
    }
    const IndexFacts index = state.indexes.look(input);
    for (const std::string& name : index.files) state.names.of_indexed(input, name);
    if (!state.first_index || (index.origin.has_fields() && !state.first_index->first.has_fields()))
      state.first_index = {index.origin, shown(input.path)};
  }
  // Without an index, the names are as the caller gave them.
  for (InputPart* file : files) {
    const std::string& name = state.names.of_file(*file);
    if (state.first_index) file->name = name;
  }
  if (state.first_index && !files.empty() && !std::exchange(state.has_carried_over, true))
    carry_over(state.first_index->first.rules, state.first_index->second, state.rules, state.notes);
  std::tie(plan.field, plan.name_field) = std::tie(state.rules.field, state.rules.name_field);
  return plan;
}

void TextReader::read(std::span<const InputPart> given) {
  const std::vector<InputPart> inputs = plan(given).files;
  std::set<std::filesystem::path> paths;  // made only if some file describes another
  const auto is_input = [&](const std::filesystem::path& path) {
    for (u64 i = paths.empty() ? 0 : inputs.size(); i < inputs.size(); ++i)
      paths.insert(inputs[i].path);
    const auto is_same = [&](const InputPart& other) { return same_file(path, other.path); };
    return paths.contains(path) || std::ranges::any_of(inputs, is_same);
  };
  ReadAhead ahead(inputs, state_->rules, state_->text, state_->notes);
  for (const InputPart& input : inputs) {
    const std::unique_ptr<RecordedFile> recorded = ahead.next();
    const auto tokens = tokens_beside(input.path);
    const std::string whose = input.path.extension() == ".idx" ? "Megatron's" : "datatrove's";
    if (tokens && reads_tables(state_->rules)) {
      if (is_input(*tokens)) continue;
      throw Error(shown(input.path) + ": it only describes " + whose + " tokens; give " +
                  shown(*tokens));
    }
    if (tokens) {
      state_->notes.add("tables of tokens that are indexed",
                        shown(input.path) + " is indexed too, though it is " + whose +
                            " table of " + shown(*tokens) + "; without " + option_name("format") +
                            " it gives their type and documents");
    }
    read_one(input, recorded.get());
  }
}

void TextReader::read_one(const InputPart& input, const RecordedFile* recorded) {
  const InputRules& rules = state_->rules;
  Notes& notes = state_->notes;
  MemoryBudget& memory = state_->memory;
  TextSink& sink = state_->sink;
  OpenInput file = recorded != nullptr ? OpenInput{nullptr, recorded->format}
                                       : open_input(input, rules, notes, memory);
  const std::string name = recorded != nullptr ? recorded->name : file.source->name();
  sink.start_input(name);
  state_->in_file = true;
  if (file.format != nullptr) {
    sink.start_file(input.name, false);
    if (recorded != nullptr) {
      notes.take(recorded->notes);
      memory.hold_for_reading(name, recorded->held_for_reading);
      recorded->records.play(sink);
    } else {
      file.format->read(std::move(file.source), {sink, rules, notes, memory, input.name,
                                                 slice_of(input), false, input.path});
    }
    state_->found.add_file(name, *file.format, sink.symbols() == 0);
  } else {
    sink.rename_files([&](const std::string& old) {
      const std::string& now = state_->names.of_indexed(input, old);
      if (now != old)
        notes.add("renamed files", name + " has a file " + detail::quoted(old) +
                                       ", as an earlier input has; it becomes " +
                                       detail::quoted(now));
      return now;
    });
    const IndexFacts index = state_->indexes.replay(input, sink, memory);
    sink.rename_files({});
    state_->found.add_index(name, index.origin, sink.symbols() == 0);
    if (const auto& first = state_->first_index;
        first && index.origin.has_fields() && index.origin.rules.field != first->first.rules.field)
      notes.add("other fields",
                name + " has the field " + detail::quoted(index.origin.rules.field) + ", and " +
                    first->second + " has " + detail::quoted(first->first.rules.field));
    if (index.has_lcp && !state_->keeps_lcp)
      notes.add("lost LCP arrays", name + " has an LCP array, and the new index will not; " +
                                       option_name("lcp") + " keeps one");
  }
  if (sink.symbols() == 0 && slice_of(input).is_whole())
    notes.add("empty inputs", name + " is empty: it has no symbols");
}

void TextReader::start_file(const std::string& name) {
  state_->sink.start_file(name, false);
  state_->in_file = false;
}

RecordSink& TextReader::start_record(std::optional<std::string_view> name, bool is_utf8) {
  if (state_->rules.separator)
    throw UsageError("these are records already; a separator is for raw tokens or bytes");
  if (name && name->size() > longest_name)
    throw Error("the name of document " + std::to_string(state_->given) + " is past the limit of " +
                std::to_string(longest_name) + " bytes");
  if (state_->in_file) start_file("");
  const std::string number = std::to_string(state_->given++);
  state_->sink.rename_input("document " + number);
  state_->found.add_record(is_utf8);
  state_->sink.start_record(name.value_or(number), {});
  return state_->sink;
}

PackedText TextReader::finish() {
  state_->reporter.start("packing");
  PackedText packed = std::move(state_->text).pack();
  packed.origin = state_->found.origin(state_->rules, state_->notes);
  mention_repeated_names(packed.records, state_->notes);
  state_->notes.finish();
  return packed;
}

}  // namespace sufsync::detail
