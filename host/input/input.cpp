#include "host/input/input.hpp"

#include <set>

#include <sufsync/error.hpp>
#include <sufsync/index.hpp>

#include "host/base/message.hpp"
#include "host/file/container.hpp"
#include "host/file/files.hpp"
#include "host/input/compression/table.hpp"
#include "host/input/file_names.hpp"
#include "host/input/formats/folding_sink.hpp"
#include "host/input/formats/token_tables.hpp"
#include "host/input/found_formats.hpp"
#include "host/input/read_ahead.hpp"
#include "host/input/text_sink.hpp"
#include "host/text/name_index.hpp"
#include "host/text/raw_text.hpp"

namespace sufsync::detail {

namespace {

/// Returns whether there were any.
bool mention_repeated_names(const Records& records, Notes& notes) {
  if (!notes.wanted()) return false;
  const u64 first =
      NameIndex(records.size(), [&](u64 record) { return records.name(record); }).first_repeated();
  if (first == npos) return false;
  const bool file_helps = records.files.size() > 1 && !records.files.front().is_prefix;
  notes.add("duplicates",
            "duplicate record names, such as " + detail::quoted(records.name(first)) +
                ": those records are told apart by their numbers, as NAME#K" +
                (file_helps ? "; " + option_name("name_by_file") + " names each FILE:NAME" : ""));
  return true;
}

bool is_saved_index(const InputPart& input, const InputRules& rules) {
  std::error_code unknown;
  if (input.path != "-" && is_folder_of_shards(input.path)) return true;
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
                     MemoryBudget& memory, u64* count) {
  if (input.path != "-" && is_folder_of_shards(input.path))
    return {source_of(shown(input.path), {}), nullptr};
  std::unique_ptr<Source> source = open_source(input.path);
  if (count != nullptr) source->count_into(*count);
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
  if (rules.fold && format.content != Content::text)
    refuse_folding(source->name() + " is " + std::string(format.name));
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
  bool follows = false;  // an index that is not read
  bool has_repeated_names = false;
  /// Adds the input that is being read to a copy of `found`, or to that itself at its end.
  std::function<void(FoundFormats&)> add_current = {};
  // Bytes on disk: of all the current files, of those that are done, and of the one that is being
  // read.
  u64 total_bytes = 0, done_bytes = 0, own_bytes = 0;
  double bytes_a_symbol = 0;  // while an index is read
};

TextReader::TextReader(const InputRules& rules, Notes& notes, Reporter& reporter,
                       MemoryBudget& memory, IndexReading indexes, bool keeps_lcp)
    : state_(new State{rules, notes, reporter, memory, indexes, keeps_lcp}) {
  reporter.start("reading");
}

TextReader::~TextReader() = default;

bool TextReader::settle_names(std::span<const InputPart> inputs) {
  State& state = *state_;
  std::vector<const InputPart*> files;
  state.total_bytes = state.done_bytes = 0;
  for (const InputPart& input : inputs) {
    if (!is_saved_index(input, state.rules)) {
      files.push_back(&input);
      continue;
    }
    const IndexFacts index = state.indexes.look(input);
    state.total_bytes += index.bytes;
    for (const std::string& name : index.files) state.names.of_indexed(input, name);
    if (!state.first_index || (index.origin.has_fields() && !state.first_index->first.has_fields()))
      state.first_index = {index.origin, shown(input.path)};
  }
  for (const InputPart* file : files) {
    state.names.of_file(*file);
    std::error_code unknown;
    const u64 size = state.sink.cuts() && file->path != "-" ? file_size(file->path, unknown) : npos;
    state.total_bytes = size == npos || state.total_bytes == npos ? npos : state.total_bytes + size;
  }
  if (state.first_index && !files.empty() && !std::exchange(state.has_carried_over, true))
    carry_over(state.first_index->first.rules, state.first_index->second, state.rules, state.notes);
  return state.first_index || state.follows;
}

FilePlan TextReader::plan(std::span<const InputPart> inputs) {
  const bool renames =
      settle_names(inputs);  // Without an index, the names are as the caller gave them.
  FilePlan plan{{inputs.begin(), inputs.end()}, state_->rules.field, state_->rules.name_field};
  for (InputPart& input : plan.files) {
    if (renames && !is_saved_index(input, state_->rules)) input.name = state_->names.of_file(input);
  }
  return plan;
}

void TextReader::follow(const std::string& index, const Manifest::Summary& summary) {
  state_->follows = true;
  state_->names.reserve(summary.names);
  state_->given = summary.records;
  if (summary.content) state_->sink.keep_to(*summary.content, index);
}

void TextReader::read_index(const InputPart& input) {
  const IndexFacts index = state_->indexes.look(input);
  state_->first_index = {index.origin, shown(input.path)};
  replay_index(input);
  state_->given = state_->text.records().size();
}

void TextReader::read(std::span<const InputPart> inputs) {
  std::vector<InputPart> renamed;  // A list of millions is not copied without need.
  if (settle_names(inputs)) inputs = renamed = plan(inputs).files;
  std::set<std::filesystem::path> paths;  // made only if some file describes another
  const auto is_input = [&](const std::filesystem::path& path) {
    for (u64 i = paths.empty() ? 0 : inputs.size(); i < inputs.size(); ++i)
      paths.insert(inputs[i].path);
    const auto is_same = [&](const InputPart& other) { return same_file(path, other.path); };
    return paths.contains(path) || std::ranges::any_of(inputs, is_same);
  };
  ReadAhead ahead(inputs, state_->rules, state_->text, state_->notes);
  for (const InputPart& input : inputs) {
    const std::unique_ptr<RecordedFile> recorded = state_->sink.cuts() ? nullptr : ahead.next();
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
  State& state = *state_;
  TextSink& sink = state.sink;
  state.memory.hold_only(0);
  OpenInput file = recorded != nullptr ? OpenInput{nullptr, recorded->format}
                                       : open_input(input, state.rules, state.notes, state.memory,
                                                    &state.own_bytes);
  const std::string name = recorded != nullptr ? recorded->name : file.source->name();
  if (file.format == nullptr) {
    replay_index(input);
  } else {
    sink.start_input(name);
    state.in_file = true;
    state.add_current = [&sink, name, format = file.format](FoundFormats& found) {
      found.add_file(name, *format, sink.symbols() == 0);
    };
    sink.start_file(input.name, false);
    if (recorded != nullptr) {
      state.notes.take(recorded->notes);
      state.memory.hold_for_reading(name, recorded->held_for_reading);
      recorded->records.play(sink);
    } else {
      read_into(sink, state.rules, [&](RecordSink& own) {
        file.format->read(std::move(file.source), {own, state.rules, state.notes, state.memory,
                                                   input.name, slice_of(input), false, input.path});
      });
    }
    std::exchange(state.add_current, {})(state.found);
    state.done_bytes += std::exchange(state.own_bytes, 0);
  }
  state.memory.hold_only(0);
  if (sink.symbols() == 0 && slice_of(input).is_whole())
    state.notes.add("empty inputs", name + " is empty: it has no symbols");
}

void TextReader::replay_index(const InputPart& input) {
  State& state = *state_;
  TextSink& sink = state.sink;
  Notes& notes = state.notes;
  const std::string name = input_name(input.path);
  const IndexFacts index = state.indexes.look(input);
  if (state.rules.fold && index.origin.is_sequence) refuse_folding(name + " has sequences");
  if (index.origin.rules.fold && !state.rules.fold)
    throw UsageError(name + " holds folded text, so an index that takes it needs " +
                     option_name("fold") + " too");
  sink.start_input(name);
  state.in_file = true;
  state.add_current = [&sink, name, origin = index.origin](FoundFormats& found) {
    found.add_index(name, origin, sink.symbols() == 0);
  };
  state.own_bytes = 0;
  state.bytes_a_symbol = static_cast<double>(index.bytes) / static_cast<double>(index.n + 1);
  sink.rename_files([&](const std::string& old) {
    const std::string& now = state.names.of_indexed(input, old);
    if (now != old)
      notes.add("renamed files", name + " has a file " + detail::quoted(old) +
                                     ", as an earlier input has; it becomes " +
                                     detail::quoted(now));
    return now;
  });
  read_into(sink, state.rules,
            [&](RecordSink& own) { state.indexes.replay(input, own, state.memory); });
  sink.rename_files({});
  std::exchange(state.add_current, {})(state.found);
  state.bytes_a_symbol = 0;
  state.done_bytes += index.bytes;
  if (const auto& first = state.first_index;
      first && index.origin.has_fields() && index.origin.rules.field != first->first.rules.field)
    notes.add("other fields", name + " has the field " + detail::quoted(index.origin.rules.field) +
                                  ", and " + first->second + " has " +
                                  detail::quoted(first->first.rules.field));
  if (index.has_lcp && !state.keeps_lcp)
    notes.add("lost LCP arrays", name + " has an LCP array, and the new index will not; " +
                                     option_name("lcp") + " keeps one");
}

void TextReader::start_file(const std::string& name) {
  state_->sink.start_file(name, false);
  state_->in_file = false;
}

void TextReader::add_record(std::optional<std::string_view> name, bool is_utf8,
                            const std::function<void(RecordSink&)>& fill) {
  if (state_->rules.separator)
    throw UsageError("these are records already; a separator is for raw tokens or bytes");
  if (name && name->size() > longest_name)
    throw Error("the name of document " + std::to_string(state_->given) + " is past the limit of " +
                std::to_string(longest_name) + " bytes");
  if (state_->in_file) start_file("");
  const std::string number = std::to_string(state_->given++);
  state_->sink.rename_input("document " + number);
  state_->sink.start_record(name.value_or(number), {});
  state_->found.add_record(is_utf8);
  read_into(state_->sink, state_->rules, fill);
}

PackedText TextReader::finish() {
  state_->reporter.start("packing");
  PackedText packed = std::move(state_->text).pack();
  packed.origin = state_->found.origin(state_->rules, state_->notes);
  mention_repeated_names(packed.records, state_->notes);
  state_->notes.finish();
  return packed;
}

void TextReader::cut_with(TextCutter& cutter) { state_->sink.cut_with(&cutter); }

RawText& TextReader::text() { return state_->text; }

PackedText TextReader::pack_part(const std::function<void(u64)>& expect) {
  PackedText packed = std::move(state_->text).pack(expect);
  FoundFormats found = state_->found;
  if (state_->add_current) state_->add_current(found);
  Notes unheard;
  packed.origin = found.origin(state_->rules, unheard);
  state_->has_repeated_names =
      state_->has_repeated_names || mention_repeated_names(packed.records, state_->notes);
  return packed;
}

double TextReader::share_read() const {
  const State& state = *state_;
  if (state.total_bytes == 0 || state.total_bytes == npos) return 0;
  const double done = static_cast<double>(state.done_bytes + state.own_bytes) +
                      state.bytes_a_symbol * static_cast<double>(state.sink.symbols());
  return std::min(1.0, done / static_cast<double>(state.total_bytes));
}

void TextReader::finish_parts() {
  (void)state_->found.origin(state_->rules, state_->notes);
  state_->notes.finish();
}

}  // namespace sufsync::detail
