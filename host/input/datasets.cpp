#include "host/input/datasets.hpp"

#include "host/base/message.hpp"
#include "host/input/formats/json_lookups.hpp"
#include "host/input/stream/source.hpp"

namespace sufsync::detail {
namespace {

std::optional<std::set<std::string>> entries_listed(const std::filesystem::path& file,
                                                    std::string_view list,
                                                    std::string_view inner = {}) {
  constexpr u64 most_bytes = u64{1} << 24;
  std::error_code unknown;
  if (!is_regular_file(file, unknown)) return std::nullopt;
  const auto names = strings_in(as_text(open_source(file)->peek(most_bytes)), list, inner);
  if (!names) return std::nullopt;
  for (const std::string& name : *names) {
    if (name.find('/') != std::string::npos || !exists(file.parent_path() / name, unknown))
      throw Error(shown(file) + ": it lists " + detail::quoted(name) +
                  ", which is not in its folder");
  }
  return std::set(names->begin(), names->end());
}

/// load_dataset's cache has no list. `map` and `filter` name their files cache-*.arrow.
std::optional<std::set<std::string>> entries_of_cache(const std::filesystem::path& folder) {
  std::set<std::string> names;
  std::error_code failure;
  if (!is_regular_file(folder / "dataset_info.json", failure)) return std::nullopt;
  for (std::filesystem::directory_iterator entry(folder, failure), end; !failure && entry != end;
       entry.increment(failure)) {
    const std::string name = entry->path().filename();
    if (name.ends_with(".arrow") && !name.starts_with("cache-")) names.insert(name);
  }
  return names.empty() || failure ? std::nullopt : std::optional(names);
}

}  // namespace

std::optional<std::set<std::string>> dataset_entries(const std::filesystem::path& folder) {
  if (auto files = entries_listed(folder / "state.json", "_data_files", "filename")) return files;
  if (auto splits = entries_listed(folder / "dataset_dict.json", "splits")) return splits;
  return entries_of_cache(folder);
}

}  // namespace sufsync::detail
