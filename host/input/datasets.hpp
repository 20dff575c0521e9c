// The folders of Hugging Face's datasets, which hold more files than their data.
#pragma once

#include <filesystem>
#include <optional>
#include <set>

namespace sufsync::detail {

/// If the folder is one of those, returns the names of the entries that hold its data: Arrow files,
/// or the folders of its splits. Throws if one that it lists is missing.
std::optional<std::set<std::string>> dataset_entries(const std::filesystem::path& folder);

}  // namespace sufsync::detail
