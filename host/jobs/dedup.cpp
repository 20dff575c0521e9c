// dedup_files: where each input's cleaned copy goes, and that all appear together or none does.
#include <set>

#include <sufsync/rewrite.hpp>

#include "host/access/arrays.hpp"
#include "host/base/message.hpp"
#include "host/index/index_data.hpp"
#include "host/input/compression/table.hpp"
#include "host/input/input.hpp"
#include "host/rewrite/cleaner.hpp"

namespace sufsync {
namespace detail {
namespace {

/// Makes folders, and at its end removes those of them that are still empty.
class MadeFolders {
 public:
  MadeFolders() = default;
  MadeFolders(const MadeFolders&) = delete;
  MadeFolders& operator=(const MadeFolders&) = delete;
  ~MadeFolders() {
    std::error_code not_empty;
    for (; !made_.empty(); made_.pop_back()) remove(made_.back(), not_empty);
  }

  void make(const std::filesystem::path& folder) {
    std::error_code failure;
    if (folder.empty() || is_directory(folder, failure)) return;
    make(folder.parent_path());
    if (create_directory(folder, failure)) made_.push_back(folder);
    if (failure) throw Error(shown(folder) + ": cannot make the folder: " + failure.message());
  }

 private:
  std::vector<std::filesystem::path> made_;
};

/// An input's name may be its whole path, which must not lead out of the folder.
std::filesystem::path inside(std::filesystem::path folder, const InputPart& input) {
  for (const auto& part : std::filesystem::path(input.name).lexically_normal().relative_path())
    folder /= part == ".." ? "__" : part;
  return folder;
}

std::vector<std::filesystem::path> outputs_of(std::span<const InputPart> inputs,
                                              const std::filesystem::path& output, bool is_folder) {
  if (is_folder && output == "-") throw UsageError("with several inputs, the output is a folder");
  std::vector<std::filesystem::path> outputs;
  std::set<std::filesystem::path> taken, sources;
  std::error_code unknown;
  for (const InputPart& input : inputs) sources.insert(weakly_canonical(input.path, unknown));
  for (const InputPart& input : inputs) {
    const auto& path = outputs.emplace_back(is_folder ? inside(output, input) : output);
    if (same_file(path, input.path) ||
        (would_replace(path) && sources.contains(weakly_canonical(path, unknown))))
      throw Error(output_name(path) + ": the output would replace an input");
    if (!taken.insert(path).second)
      throw Error(shown(path) + ": two inputs would be written there");
  }
  return outputs;
}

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
  check_lcp(index.data().view.lcp.has_value());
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
  std::error_code unknown;
  const bool is_folder = inputs.size() > 1 || !output.has_filename() ||
                         (output != "-" && is_directory(output, unknown));
  const auto outputs = detail::outputs_of(inputs, output, is_folder);
  detail::MadeFolders folders;
  for (const auto& path : outputs) {
    if (is_folder) folders.make(path.parent_path());
    if (!is_fifo(path, unknown))
      const detail::OutputFile trial(path);  // What would stop it is found now.
  }

  detail::Reporter reporter(options.progress);
  reporter.start("finding repeats");
  detail::Spool bounds(index.data().memory.working / 4);
  const auto keep = [&](const Repeat& repeat) {
    const std::uint64_t first = index.record(repeat.record).positions.begin;
    bounds.append({first + repeat.begin, first + repeat.end});
  };
  index.repeats(options.min_length, keep, true, options.how);
  detail::Cleaner cleaner(index, options, bounds);
  reporter.start("writing", inputs.size());
  const detail::InputRules& rules = index.data().view.origin.rules;
  detail::Notes notes(options.notice);
  detail::MemoryBudget memory(index.data().memory.bound);
  std::vector<std::unique_ptr<detail::CompressedFile>> files;
  for (const InputPart& input : inputs) {
    detail::OpenInput open = detail::open_corpus_file(input, rules, notes, memory);
    const auto& path = outputs[files.size()];
    const auto* compression =
        is_folder ? open.compression : detail::compression_for(path, open.compression);
    auto& file = *files.emplace_back(
        std::make_unique<detail::CompressedFile>(path, compression, options.how.threads));
    std::string* copy =
        cleaner.start_input(open.source->name(), open.format->format == Format::jsonl, file);
    open.format->read(std::move(open.source),
                      {cleaner, rules, notes, memory, input.name, {}, false, {}, copy});
    cleaner.end_input();
    constexpr std::size_t most_open = 256;
    if (detail::OutputFile& written = file.finish(); files.size() > most_open) written.park();
    reporter.advance(1);
  }
  const DedupSummary summary = cleaner.finish();
  commit_all(files);
  notes.finish();
  return summary;
}

}  // namespace sufsync
