#include "host/input/file_list.hpp"

#include <algorithm>
#include <map>

#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/file/container.hpp"
#include "host/file/manifest.hpp"
#include "host/file/path_lock.hpp"
#include "host/input/compression/table.hpp"
#include "host/input/datasets.hpp"
#include "host/input/stream/head.hpp"
#include "host/input/stream/lines.hpp"

namespace sufsync {
namespace detail {
namespace {

/// A link to a file is followed. One to a folder is not, since it could lead in a circle.
void add_folder(const std::filesystem::path& folder, const std::string& prefix,
                std::vector<InputPart>& inputs, Notes& notes) {
  const auto data = dataset_entries(folder);
  std::error_code failure;
  for (std::filesystem::directory_iterator entry(folder, failure), end; !failure && entry != end;
       entry.increment(failure)) {
    const std::string name = prefix + entry->path().filename().native();
    std::error_code unknown;
    if (const std::string own = entry->path().filename(); data && !data->contains(own)) {
      const bool is_expected = own == "state.json" || own == "dataset_info.json" ||
                               own == "dataset_dict.json" || own.starts_with("cache-");
      if (!is_expected)
        notes.add("entries that a dataset does not list",
                  shown(entry->path()) + " is left out: its dataset does not list it");
    } else if (name.ends_with(PathLock::extension)) {
      continue;
    } else if (entry->is_regular_file(unknown) || is_folder_of_shards(entry->path())) {
      inputs.push_back({entry->path(), name});
    } else if (entry->is_directory(unknown) && !entry->is_symlink(unknown)) {
      add_folder(entry->path(), name + '/', inputs, notes);
    } else {
      notes.add("entries that are not regular files",
                shown(entry->path()) + " is left out: it is not a regular file");
    }
  }
  if (failure) throw Error(shown(folder) + ": cannot list: " + failure.message());
}

}  // namespace

std::vector<std::filesystem::path> read_path_list(std::unique_ptr<Source> source, Notes& notes) {
  source = decompressed(std::move(source), {.notes = &notes});
  refuse_unmarked_utf16(*source);
  std::vector<std::filesystem::path> paths;
  LineReader lines(std::move(source));
  while (auto line = lines.whole_line(u64{1} << 28)) {
    while (!line->empty()) {
      const std::string_view path = line->substr(0, line->find('\0'));
      line->remove_prefix(min_of(line->size(), path.size() + 1));
      if (trimmed(path).empty()) continue;
      // Spaces around a path count only if there is such a file.
      std::error_code unknown;
      paths.emplace_back(
          path == trimmed(path) || std::filesystem::exists(path, unknown) ? path : trimmed(path));
      if (paths.back() == "-") paths.back() = "./-";
    }
  }
  if (paths.empty()) throw Error(lines.name() + ": it lists no files");
  return paths;
}

}  // namespace detail

std::vector<InputPart> list_inputs(std::span<const std::filesystem::path> paths,
                                   const Notice& notice) {
  detail::Notes notes(notice);
  if (paths.empty()) throw UsageError("there is no input");
  if (std::ranges::count(paths, "-") > 1) throw UsageError("standard input can be read only once");
  std::vector<InputPart> inputs;
  for (const std::filesystem::path& path : paths) {
    if (std::error_code unknown;
        path == "-" || !is_directory(path, unknown) || detail::is_folder_of_shards(path)) {
      inputs.push_back({path, (path.has_filename() ? path : path.parent_path()).filename()});
      if (inputs.back().name.starts_with("cache-") &&
          detail::dataset_entries(absolute(path).parent_path()))
        notes.add("cache files",
                  detail::shown(path) +
                      " is a dataset's cache, which repeats its rows; give the folder instead");
      continue;
    }
    const std::size_t first = inputs.size();
    detail::add_folder(path, "", inputs, notes);
    std::ranges::sort(std::span(inputs).subspan(first), {}, &InputPart::name);
    if (first == inputs.size())
      notes.add("empty inputs", detail::shown(path) + " is empty: it has no regular files");
  }
  // A path that stands in for a name may itself be another file's name, so this repeats until
  // nothing changes.
  for (bool changed = true; std::exchange(changed, false);) {
    std::map<std::string, int> uses;
    for (const InputPart& input : inputs) ++uses[input.name];
    for (InputPart& input : inputs) {
      if (uses[input.name] > 1 && std::exchange(input.name, input.path) != input.path.native())
        changed = true;
    }
  }
  notes.finish();
  return inputs;
}

std::vector<InputPart> list_inputs_for(const std::filesystem::path& index,
                                       std::span<const std::filesystem::path> paths,
                                       const Notice& notice) {
  std::vector<InputPart> inputs = list_inputs(paths, notice);
  std::error_code unknown;
  const bool is_folder = index != "-" && is_directory(index, unknown);
  if (!is_folder && !(detail::would_replace(index) && detail::looks_like_index(index)))
    return inputs;
  std::erase_if(inputs, [&](const InputPart& input) {
    const bool is_own = input.path != "-" && equivalent(index, input.path, unknown);
    const bool is_unfinished = is_folder && detail::is_shard_name(input.path.filename().native()) &&
                               equivalent(index, input.path.parent_path(), unknown);
    if (!(is_own || is_unfinished) || std::ranges::count(paths, input.path) != 0) return false;
    if (is_own && notice)
      notice(detail::shown(input.path) + " is left out: it is the index itself");
    return true;
  });
  return inputs;
}

std::vector<std::filesystem::path> read_input_list(const std::filesystem::path& list,
                                                   const Notice& notice) {
  detail::Notes notes(notice);
  return read_path_list(detail::open_source(list), notes);
}

}  // namespace sufsync
