#include "host/rewrite/output_folder.hpp"

#include <set>

#include "host/base/message.hpp"

namespace sufsync::detail {
namespace {

/// A name may be a whole path, which must not lead out of the folder.
std::filesystem::path inside(std::filesystem::path folder, const std::filesystem::path& name) {
  for (const auto& part : name.lexically_normal().relative_path())
    folder /= part == ".." ? "__" : part;
  return folder;
}

}  // namespace

bool names_folder(const std::filesystem::path& output) {
  std::error_code unknown;
  return !output.has_filename() || (output != "-" && is_directory(output, unknown));
}

OutputSet::MadeFolders::~MadeFolders() {
  std::error_code not_empty;
  for (; !made_.empty(); made_.pop_back()) remove(made_.back(), not_empty);
}

void OutputSet::MadeFolders::make(const std::filesystem::path& folder) {
  std::error_code failure;
  if (folder.empty() || is_directory(folder, failure)) return;
  make(folder.parent_path());
  if (create_directory(folder, failure)) made_.push_back(folder);
  if (failure) throw Error(shown(folder) + ": cannot make the folder: " + failure.message());
}

OutputSet::OutputSet(std::span<const InputPart> inputs, const std::filesystem::path& output,
                     bool is_folder, bool keeps_folders) {
  if (is_folder && output == "-") throw UsageError("with several inputs, the output is a folder");
  std::set<std::filesystem::path> taken, sources;
  std::error_code unknown;
  for (const InputPart& input : inputs) sources.insert(weakly_canonical(input.path, unknown));
  for (const InputPart& input : inputs) {
    const auto& path = paths_.emplace_back(
        is_folder ? inside(output, keeps_folders ? input.path.native() : input.name) : output);
    if (same_file(path, input.path) ||
        (would_replace(path) && sources.contains(weakly_canonical(path, unknown))))
      throw Error(output_name(path) + ": the output would replace an input");
    if (!taken.insert(path).second)
      throw Error(shown(path) + ": two inputs would be written there");
  }
  for (const auto& path : paths_) {
    if (is_folder) folders_.make(path.parent_path());
    if (!is_fifo(path, unknown)) const OutputFile trial(path);
  }
}

void OutputSet::add(std::unique_ptr<CompressedFile> file) {
  constexpr u64 most_open = 256;
  if (OutputFile& written = file->finish(); files_.size() >= most_open) written.park();
  files_.push_back(std::move(file));
}

}  // namespace sufsync::detail
