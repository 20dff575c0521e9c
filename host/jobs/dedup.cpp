// dedup_files: checks the options and the inputs, and has each input copied without its repeats.
#include <sufsync/rewrite.hpp>

#include "host/access/arrays.hpp"
#include "host/base/message.hpp"
#include "host/index/index_data.hpp"
#include "host/input/compression/table.hpp"
#include "host/input/formats/folding_sink.hpp"
#include "host/input/input.hpp"
#include "host/rewrite/cleaner.hpp"
#include "host/rewrite/output_folder.hpp"

namespace sufsync {
namespace detail {
namespace {

/// Returns the input's compression, unless the user has named an output file whose extension says
/// otherwise.
const Compression* compression_for(const std::filesystem::path& output, const Compression* input) {
  if (const Compression* named = compression_named(output.native())) return named;
  const bool is_plain = output == "-" || output.parent_path() == "/dev" ||
                        is_listed(plain_extension(output.native()), ".jsonl .ndjson .json .txt ");
  return is_plain ? nullptr : input;
}

OpenInput open_corpus_file(const InputPart& input, const InputRules& rules, Notes& notes,
                           MemoryBudget& memory) {
  OpenInput file = open_input(input, rules, notes, memory);
  if (file.format == nullptr ||
      (file.format->format != Format::jsonl && file.format->format != Format::lines)) {
    if (file.format == nullptr || !file.source->peek(1).empty())
      throw Error(file.source->name() + ": it is not JSONL or lines, as the index read its inputs");
    file.format = &input_format(Format::jsonl);  // An empty file is its own copy.
  }
  return file;
}

void check_dedup(const Index& index, std::span<const InputPart> inputs,
                 const DedupOptions& options) {
  if (inputs.empty()) throw UsageError("there is no input");
  if (const double share = options.drop_over.value_or(0); !(share >= 0 && share <= 1))
    throw UsageError("the share of " + option_name("drop_over") + " must be from 0 to 1");
  const bool cuts = options.min_length != npos && !options.drop_over;
  if (!cuts && (options.cut_at != CutAt::symbol || options.min_left != 0))
    throw UsageError(option_name(options.min_left != 0 ? "min_left" : "cut_at") +
                     " is for cutting, which needs " + option_name("min_length") + " without " +
                     option_name("drop_over"));
  if (options.cut_at != CutAt::symbol && index.content() == Content::tokens)
    throw UsageError("this index is of tokens, which have no words or lines to cut at");
  if (cuts && index.data().view.origin.rules.fold)
    throw UsageError(
        "this index is of folded text, whose places are not those of its inputs, so it cannot cut "
        "them; " +
        option_name("drop_over") + " drops whole records");
  if (options.drop_equal)
    check_answerable(index.data().view.only, Query::isa, "drop equal records");
  if (options.min_length != npos) check_lcp(index.data().view.lcp.has_value());
  if (const Format found = index.data().view.origin.found;
      found != Format::jsonl && found != Format::lines) {
    throw Error("dedup writes JSONL or lines, and the inputs of this index were " +
                std::string(index.info().input_format_name()));
  }
  std::vector<std::filesystem::path> paths;
  paths.reserve(inputs.size());
  for (const InputPart& input : inputs) paths.push_back(input.path);
  check_readable(paths);
}

}  // namespace
}  // namespace detail

DedupSummary dedup_files(const Index& index, std::span<const InputPart> inputs,
                         const std::filesystem::path& output, const DedupOptions& options) {
  detail::check_dedup(index, inputs, options);
  const bool is_folder = inputs.size() > 1 || detail::names_folder(output) || options.keep_folders;
  detail::OutputSet outputs(inputs, output, is_folder, options.keep_folders);

  detail::Reporter reporter(options.progress);
  reporter.start("finding repeats");
  detail::Spool bounds(index.data().memory.working / 4);
  const auto keep = [&](const Repeat& repeat) {
    const std::uint64_t first = index.record(repeat.record).positions.begin;
    bounds.append({first + repeat.begin, first + repeat.end});
  };
  if (options.min_length != npos) index.repeats(options.min_length, keep, true, options.how);
  detail::Cleaner cleaner(index, options, bounds);
  reporter.start("writing", inputs.size());
  const detail::InputRules& rules = index.data().view.origin.rules;
  detail::Notes notes(options.notice);
  detail::MemoryBudget memory(index.data().memory.bound);
  for (std::uint64_t number = 0; const InputPart& input : inputs) {
    detail::OpenInput open = detail::open_corpus_file(input, rules, notes, memory);
    const auto& path = outputs.path(number++);
    const auto* compression =
        is_folder ? open.compression : detail::compression_for(path, open.compression);
    auto file = std::make_unique<detail::CompressedFile>(path, compression, options.how.threads);
    std::string* copy =
        cleaner.start_input(open.source->name(), open.format->format == Format::jsonl, *file);
    read_into(cleaner, rules, [&](detail::RecordSink& sink) {
      open.format->read(std::move(open.source),
                        {sink, rules, notes, memory, input.name, {}, false, {}, copy});
    });
    cleaner.end_input();
    outputs.add(std::move(file));
    reporter.advance(1);
  }
  const DedupSummary summary = cleaner.finish();
  outputs.commit();
  notes.finish();
  return summary;
}

}  // namespace sufsync
